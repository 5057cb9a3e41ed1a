namespace Tappet.Proof;

/// <summary>
/// What cannot be proved because it is a matter of time. Each deadline is tried in simulation, in every place where it
/// applies.
/// </summary>
/// <param name="unfinished">Why a deadline that was not tried everywhere is undecided.</param>
internal sealed class Deadlines(Interlocking interlocking, Workers workers, string unfinished)
{
    private static readonly TimeSpan ToStop = TimeSpan.FromSeconds(1);

    private readonly DeadlineTally stopping = new(
        "stop-deadline",
        "A signal is at stop within 1s of losing a link, a track or point detection."
    );
    private readonly DeadlineTally warning = new(
        "crossing-warning",
        "A road has its full warning of a train at line speed."
    );
    private readonly List<(Invariant Invariant, DeadlineTally Tally)> invariants =
    [
        .. interlocking
            .Scheme.Invariants.Where(invariant => invariant.Within is not null)
            .Select(invariant => (invariant, TimedInvariant.TallyFor(invariant))),
    ];

    private bool finished;

    /// <inheritdoc cref="Verifier.Replays"/>
    public Func<string, Counterexample, bool>? Replays { get; init; }

    public IEnumerable<Result> Results =>
        new[] { stopping, warning }
            .Where(tally => interlocking.Scheme.Routes.Any(route => tally == stopping || route.Crossings.Count > 0))
            .Concat(invariants.Select(each => each.Tally))
            .Select(tally => tally.Result(Replays, finished ? null : unfinished));

    /// <summary>Tries the deadlines of a route from its witness.</summary>
    public void Try(Purpose purpose, SearchState cleared, SearchIndex index)
    {
        if (interlocking.Works.FindOrNull<RouteRules>(purpose.Item) is { } rules)
        {
            TryStopping(rules.Route, cleared);
            CrossingWarnings.Try(index, rules, cleared, warning, workers.Cancel);
        }
    }

    public void Finish(SearchIndex index)
    {
        workers.Each("timing invariants", invariants, each =>
            TimedInvariant.Try(index, each.Invariant, each.Tally, workers.Cancel)
        );
        finished = true;
    }

    private void TryStopping(Route route, SearchState cleared)
    {
        var atStop = new Command.Expect(route.Signal, "stop", ["stop"], Negated: false);
        Command[] losses =
        [
            new Command.CutLink(new Party(route.Signal, null), new Party(route.Tracks[^1], null), Cut: true),
            .. route
                .Tracks.Concat(route.AllPoints.Select(setting => setting.Points))
                .Select(item => new FieldCommand.Fail(item, Failed: true)),
        ];
        foreach (var loss in losses)
        {
            workers.Cancel.ThrowIfCancellationRequested();
            var simulation = cleared.Simulation.Copy();
            simulation.TryExecute(loss);
            simulation.TryExecute(new Command.Wait(ToStop));
            Counterexample? miss = null;
            if (simulation.Board.Shown(route.Signal) != atStop.State)
            {
                miss = new(
                    [.. cleared.Commands, loss, new Command.Wait(ToStop), atStop],
                    $"{route.Signal} still shows proceed"
                );
            }

            stopping.Count(route.Id, miss);
        }
    }
}
