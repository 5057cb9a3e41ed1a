using System.Text.RegularExpressions;

namespace Tappet.App.Tests.Cli;

public sealed partial class TutorialTests
{
    /// <summary>
    /// Runs each command of a console block and looks for the lines under it, and makes each edit of a diff block.
    /// </summary>
    [Fact]
    public async Task The_tutorial_does_what_it_says()
    {
        using var work = new Workspace();
        using var page = new StreamReader(typeof(TutorialTests).Assembly.GetManifestResourceStream("tutorial.md"));
        List<int> exits = [];
        foreach (Match block in Blocks().Matches(await page.ReadToEndAsync()))
        {
            string[] lines = block.Groups[2].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            if (block.Groups[1].Value == "diff")
            {
                string text = await File.ReadAllTextAsync(work["terminus/railway.conf"]);
                Assert.Contains(lines[0][1..], text);
                work.Write("terminus/railway.conf", text.Replace(lines[0][1..], lines[1][1..]));
                continue;
            }

            string printed = "";
            foreach (string line in lines.Where(line => line != "..."))
            {
                if (line.Split(' ') is ["$", "tappet", .. var words])
                {
                    var ran = await CliRun.TappetAsync([
                        .. words.Select(word =>
                            word.StartsWith("terminus", StringComparison.Ordinal) ? work[word] : word
                        ),
                    ]);
                    printed = Spaces()
                        .Replace((ran.Out + ran.Error).Replace(work[""] + Path.DirectorySeparatorChar, ""), " ");
                    exits.Add(ran.Exit);
                }
                else
                {
                    Assert.Contains(Spaces().Replace(line, " "), printed);
                }
            }
        }

        Assert.Equal([0, 0, 0, 0, 0, 1, 1, 1, 0, 0], exits);
    }

    [GeneratedRegex("```(console|diff)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Blocks();

    [GeneratedRegex(" +")]
    private static partial Regex Spaces();
}
