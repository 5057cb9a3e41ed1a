using System.Collections.Concurrent;

namespace Tappet.Proof;

/// <summary>What cannot be proved because it is a matter of time. Each deadline is tried in simulation, from the witness of each route.</summary>
/// <param name="unfinished">Why a deadline that was not tried everywhere is undecided.</param>
internal sealed class Deadlines(Interlocking interlocking, Workers workers, string unfinished)
{
    private static readonly TimeSpan ToStop = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, Counterexample> missed = [];
    private int tried;
    private bool finished;

    /// <inheritdoc cref="Verifier.Replays"/>
    public Func<string, Counterexample, bool>? Replays { get; init; }

    public IEnumerable<Result> Results
    {
        get
        {
            var result = new Result("stop-deadline", "A signal is at stop within 1s of losing a link, a track or point detection.", Verdict.Timed) { Cases = tried };
            yield return missed.OrderBy(each => each.Key, StringComparer.Ordinal).Select(each => each.Value).FirstOrDefault() is { } first
                ? Replays?.Invoke(result.Name, first) == false
                    ? result with { Verdict = Verdict.Undecided, Detail = $"in simulation {first.Text}, but not on the actors" }
                    : result with { Verdict = Verdict.Violated, Detail = first.Text, Commands = first.Commands }
                : finished ? result : result with { Verdict = Verdict.Undecided, Detail = unfinished };
        }
    }

    public void Try(Purpose purpose, Trial cleared)
    {
        if (interlocking.Works.FindOrNull<RouteRules>(purpose.Item)?.Route is not { } route)
        {
            return;
        }

        var atStop = new Command.Expect(route.Signal, "stop", ["stop"], Negated: false);
        Command[] losses =
        [
            new Command.CutLink(new Party(route.Signal, null), new Party(route.Tracks[^1], null), Cut: true),
            .. route.Tracks.Concat(route.AllPoints.Select(setting => setting.Points)).Select(item => new FieldCommand.Fail(item, Failed: true)),
        ];
        foreach (var loss in losses)
        {
            workers.Cancel.ThrowIfCancellationRequested();
            var simulation = cleared.Simulation.Copy();
            simulation.TryExecute(loss);
            simulation.TryExecute(new Command.Wait(ToStop));
            Interlocked.Increment(ref tried);
            if (simulation.Board.Shown(route.Signal) != atStop.State)
            {
                missed.TryAdd(route.Id.Path, new([.. cleared.Commands, loss, new Command.Wait(ToStop), atStop], $"{route.Signal} still shows proceed"));
            }
        }
    }

    public void Finish() => finished = true;
}
