using FsCheck;
using FsCheck.Fluent;
using Tappet.Field;
using Tappet.Layout.Commands;
using Tappet.Operations;

namespace Tappet.Drills.Tests;

/// <summary>Random commands for a railway, and the network faults that its messages meet.</summary>
/// <param name="NetworkSeed">The seed of the delays, losses and duplicates, or zero for none.</param>
internal sealed record RandomRun(BuiltRailway Built, int NetworkSeed, Command[] Commands)
{
    /// <summary>
    /// The cut that made this run, so that shrinking goes on from there and does not try every larger cut again.
    /// </summary>
    private (int Length, int Start) LastCut { get; init; } = (Commands.Length / 2, 0);

    public static Arbitrary<RandomRun> Any(BuiltRailway built, int length) =>
        Arb.From(
            from seed in Gen.Choose(1, 1_000_000)
            from networkSeed in Gen.Elements(0, seed, seed)
            select new RandomRun(
                built,
                networkSeed,
                new RandomCommands(new RandomRunPlayer(built, networkSeed), new Random(seed)).Improvise(length)
            ),
            run => run.Smaller()
        );

    public RandomRunPlayer Play(IActors actors = null, IEnumerable<Watch> watches = null)
    {
        var runPlayer = new RandomRunPlayer(Built, NetworkSeed, actors, watches);
        foreach (var command in Commands.TakeWhile(_ => runPlayer.Dangers.Count == 0))
        {
            runPlayer.Try(command);
        }

        return runPlayer;
    }

    public override string ToString() =>
        $"# network seed {NetworkSeed}\n{string.Join('\n', Commands.Select(new CommandWriter(Built.Catalogue).Write))}";

    private IEnumerable<RandomRun> Smaller()
    {
        if (NetworkSeed != 0 && LastCut.Start == 0)
        {
            yield return this with
            {
                NetworkSeed = 0,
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

    private RandomRun Cut(int length, int start) =>
        this with
        {
            Commands = [.. Commands.Take(start), .. Commands.Skip(start + length)],
            LastCut = (length, start),
        };
}
