using System.Diagnostics;

namespace Tappet.Runtime;

/// <summary>
/// <c>tappet node</c> in a process of its own. It stops when its input ends, so it never outlives the process that
/// started it.
/// </summary>
internal sealed class NodeProcess : IAsyncDisposable
{
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(15);

    /// <param name="logged">Is given each line of its log, on any thread.</param>
    /// <param name="environment">Variables to add.</param>
    public NodeProcess(string settings, Action<string> logged, params (string Name, string Value)[] environment)
    {
        // The program is its own host unless it was started as a library: by "dotnet tappet.dll", or by a test.
        string own = Environment.ProcessPath ?? string.Empty;
        string[] arguments = ["node", "--config", settings, "--stop-with-input"];
        var start = Path.GetFileNameWithoutExtension(own) switch
        {
            "tappet" => new ProcessStartInfo(own, arguments),
            var host => new(
                host == "dotnet" ? own : Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
                [Path.Combine(AppContext.BaseDirectory, "tappet.dll"), .. arguments]
            ),
        };
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        Process = Process.Start(start)!;
        Process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is { } text)
            {
                logged(text);
            }
        };
        Process.BeginErrorReadLine();
        Ready = UrlAsync();
    }

    public Process Process { get; }

    /// <summary>Gives the URL of its API, or null if it ended without becoming ready.</summary>
    public Task<string?> Ready { get; }

    /// <summary>Stops it cleanly, or kills it if it will not stop.</summary>
    public async ValueTask DisposeAsync()
    {
        Process.StandardInput.Close();
        await Process.WaitForExitAsync().WaitAsync(LongestStop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Process.Kill();
        await Process.WaitForExitAsync();
        Process.Dispose();
    }

    private async Task<string?> UrlAsync() => (await Process.StandardOutput.ReadLineAsync())?.Split(' ')[^1];
}
