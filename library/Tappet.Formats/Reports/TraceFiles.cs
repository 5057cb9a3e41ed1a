using Tappet.Layout.Text;
using Tappet.Operations;
using Tappet.Proof;

namespace Tappet.Formats.Reports;

/// <summary>Writes each counterexample as a scenario that says what it shows and how to play it.</summary>
/// <param name="folder">Null writes nothing.</param>
/// <param name="railway">As it was given on the command line.</param>
internal sealed class TraceFiles(OutputFolder? folder, string railway, IReadOnlyList<string> without)
{
    /// <summary>Gives the file's path, if one was written.</summary>
    public string? Write(Result result, Traces traces, Mutant? mutant)
    {
        if (folder is null || result is not { Verdict: CheckVerdict.Violated, Commands: { } commands })
        {
            return null;
        }

        string path = folder.FileFor(mutant is null ? result.Name : $"{mutant.Name}/{result.Name}", Scenario.Extension);
        List<string> comments =
        [
            $"This violates {result.Name}: {result.Meaning}",
            $"At its end, {result.Detail}.",
            .. without.Select(name => $"It does not assume {name}."),
        ];
        string replay = $"tappet play {Quoted(railway)} {Quoted(path)}";
        if (mutant is not null)
        {
            comments.Add($"It is for a mutant: {mutant.Change}.");
            replay += $" --mutant {mutant.Name}";
        }

        comments.Add($"To see it: {replay}");
        OutputFile.Write(path, traces.Write(comments, commands), mayReplace: true);
        return path;
    }

    private static string Quoted(string argument) => argument.Any(char.IsWhiteSpace) ? $"\"{argument}\"" : argument;
}
