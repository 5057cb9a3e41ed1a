using FsCheck;
using FsCheck.Fluent;
using Tappet.Field;
using Tappet.Layout.Commands;
using Tappet.Operations;

namespace Tappet.Drills.Tests;

/// <summary>Random commands for a railway, and the weather that its messages meet.</summary>
/// <param name="Weather">The seed of the delays, losses and duplicates, or zero for none.</param>
internal sealed record Run(Built Built, int Weather, Command[] Commands)
{
    /// <summary>
    /// The cut that made this run, so that shrinking goes on from there and does not try every larger cut again.
    /// </summary>
    private (int Length, int Start) LastCut { get; init; } = (Commands.Length / 2, 0);

    public static Arbitrary<Run> Any(Built built, int length) =>
        Arb.From(
            from seed in Gen.Choose(1, 1_000_000)
            from weather in Gen.Elements(0, seed, seed)
            select new Run(
                built,
                weather,
                new RandomCommands(new Trial(built, weather), new Random(seed)).Improvise(length)
            ),
            run => run.Smaller()
        );

    public Trial Play(IActors actors = null, IEnumerable<Watch> watches = null)
    {
        var trial = new Trial(Built, Weather, actors, watches);
        foreach (var command in Commands.TakeWhile(_ => trial.Dangers.Count == 0))
        {
            trial.Try(command);
        }

        return trial;
    }

    public override string ToString() =>
        $"# weather {Weather}\n{string.Join('\n', Commands.Select(new CommandWriter(Built.Catalogue).Write))}";

    private IEnumerable<Run> Smaller()
    {
        if (Weather != 0 && LastCut.Start == 0)
        {
            yield return this with
            {
                Weather = 0,
            };
        }

        for (var (length, first) = LastCut; length > 0; (length, first) = (length / 2, 0))
        {
            for (int start = first; start < Commands.Length; start += length)
            {
                yield return Cut(length, start);
            }
        }

        // A later cut may have made an earlier command needless.
        for (int start = 0; LastCut.Length == 1 && start < Math.Min(LastCut.Start, Commands.Length); start++)
        {
            yield return Cut(1, start);
        }
    }

    private Run Cut(int length, int start) =>
        this with
        {
            Commands = [.. Commands.Take(start), .. Commands.Skip(start + length)],
            LastCut = (length, start),
        };
}
