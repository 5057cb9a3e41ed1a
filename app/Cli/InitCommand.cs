using System.CommandLine;
using Tappet.Layout.Text;

namespace Tappet.App.Cli;

internal sealed class InitCommand : Subcommand
{
    private static readonly string[] Files = ["railway.conf", "railway.scenario"];

    private readonly Argument<string> folder = new("folder")
    {
        Description = "Where to write them. It is made if need be.",
        DefaultValueFactory = _ => ".",
    };
    private readonly Option<bool> force = new("--force") { Description = "Replace the files if they exist." };

    public InitCommand()
        : base("init", "Write a small commented railway and a scenario for it, to start from.")
    {
        Add(folder);
        Add(force);
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        string given = call.Value(folder);
        string[] paths = [.. Files.Select(name => given == "." ? name : Path.Combine(given, name))];

        // Both are looked at first, so that a refusal leaves neither written.
        foreach (string path in paths)
        {
            if (Directory.Exists(path))
            {
                throw new UsageException($"{path} is a folder.");
            }

            if (File.Exists(path) && !call.Value(force))
            {
                throw new UsageException($"{path} already exists. Add --force to replace it.");
            }
        }

        _ = new OutputFolder(given);
        foreach (var (name, path) in Files.Zip(paths))
        {
            using var text = new StreamReader(
                typeof(InitCommand).Assembly.GetManifestResourceStream($"starter/{name}")!
            );
            OutputFile.Write(path, text.ReadToEnd(), call.Value(force));
        }

        call.Error.WriteLine(
            $"Wrote {paths[0]} and {paths[1]}. Next:\n"
                + $"  tappet play {paths[0]} {paths[1]}\n"
                + $"  tappet verify {paths[0]}\n"
                + $"  tappet run {paths[0]}"
        );
        return Task.FromResult(ExitCode.Fine);
    }
}
