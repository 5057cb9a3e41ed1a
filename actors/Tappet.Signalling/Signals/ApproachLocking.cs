namespace Tappet.Signalling;

/// <summary>
/// Decides when no train can still pass a signal that has gone back to stop:
/// its approach has been found clear since then, or any train has had time to stop.
/// </summary>
internal sealed class ApproachLocking
{
    private readonly Works works;
    private readonly SignalRules signal;
    private readonly Expr locked;
    private readonly Flag timeIsUp;
    private readonly bool isFitted;
    private readonly List<Probe> probes = [];

    public ApproachLocking(Works works, SignalRules signal)
    {
        this.works = works;
        this.signal = signal;
        locked = Expr.Any(signal.Routes.Select(route => route.Is(RouteState.ApproachLocked)));
        var time = signal.Signal.ApproachLocking;
        isFitted = time > TimeSpan.Zero;
        var premise = time >= works.Scheme.StoppingTime ? new Premise(World.TrainsStopInTime, !Committed) : null;
        timeIsUp = signal.Machine.Timer("the approach-locking time", time, locked & Expr.Of(isFitted), premise);
    }

    /// <summary>No answer is left over from the last time, which might be taken for a fresh one.</summary>
    public Expr IsReady => Expr.All(probes.Select(probe => probe.Claim.IsIdle));

    public Expr NoTrainCanPass =>
        isFitted
            ? (timeIsUp | Expr.All(probes.Select(probe => probe.FoundClear))).Means("no train can pass the signal")
            : Expr.True;

    private Flag Committed => works.World.Committed(signal.Id);

    public void Connect()
    {
        if (isFitted && !signal.Routes.All(route => route.IsPermanent))
        {
            var approach = signal.Signal.ApproachTracks.Prepend(signal.Signal.Berth).Distinct();
            foreach (var track in approach.Select(works.Find<TrackRules>))
            {
                probes.Add(track.ProbeFor(signal.Machine, $"the approach to {signal.Id}"));
            }
        }
    }

    public void WriteRules()
    {
        foreach (var probe in probes)
        {
            signal
                .Machine.Rule("check approach", probe.Claim.Name)
                .When(locked)
                .When(probe.IsWorthAsking)
                .Then(probe.Ask);
            probe.Claim.WithdrawWhen("end approach check", !locked | probe.FoundOccupied);
        }
    }

    public IEnumerable<Lemma> Lemmas()
    {
        var committed = Committed.On;
        yield return new(
            $"{signal.Id.Path}: a train that may pass has a route",
            committed.Implies(
                works.World.Occupied(signal.Signal.Berth) & Expr.Any(signal.Routes.Select(route => route.IsOpen))
            )
        );
        yield return new(
            $"{signal.Id.Path}: no train may pass once the time is up",
            timeIsUp.On.Implies(locked & !committed)
        );
        if (probes.Count > 0)
        {
            var anySet = Expr.Any(signal.Routes.Select(route => route.IsSet));
            yield return new(
                $"{signal.Id.Path}: the approach is checked only at stop",
                anySet.Implies(probes[0].Claim.IsIdle)
            );
            yield return new(
                $"{signal.Id.Path}: no train may pass once the berth is found clear",
                probes[0].SaidClear.Implies(!committed)
            );
        }
    }
}
