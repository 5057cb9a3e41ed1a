using System.Diagnostics;

namespace Tappet.TestSupport;

/// <summary>The built program, running a railway on a free loopback port in a process of its own.</summary>
internal sealed class TappetProcess : IDisposable
{
    public TappetProcess(string railway, string folder)
    {
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "tappet.dll"),
            "run",
            railway,
            "--data",
            folder,
            "--urls",
            "http://127.0.0.1:0",
        ];
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        Process = Process.Start(
            new ProcessStartInfo(host, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        Process.StandardInput.Close();
        Error = Process.StandardError.ReadToEndAsync();
    }

    public Process Process { get; }

    /// <summary>Completes when the process ends.</summary>
    public Task<string> Error { get; }

    /// <summary>Gives its URL.</summary>
    public async Task<string> ReadyAsync() =>
        (await Process.StandardOutput.ReadLineAsync())?.Split(' ')[^1]
        ?? throw new InvalidOperationException($"Tappet did not start: {await Error}");

    /// <summary>As kill -9.</summary>
    public void Kill()
    {
        Process.Kill();
        Process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        Process.Dispose();
    }
}
