using System.Text.Json;
using Tappet.App.Cli;

namespace Tappet.TestSupport;

/// <summary>What <c>tappet</c> did when it was run in this process.</summary>
internal sealed record CliRun(int Exit, string Out, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    public static async Task<CliRun> TappetAsync(params string[] args)
    {
        using StringWriter output = new(),
            error = new();
        int exit = await CommandLine.RunAsync(args, output, error);
        return new(exit, output.ToString(), error.ToString());
    }
}
