namespace Tappet.Signalling;

/// <summary>
/// Keeps a signal's knowledge that its set route is empty. The knowledge is lost when a train passes and in a
/// restart. It is won back by finding each track clear, one after another in running order: asked all
/// at once, the tracks could each answer at a moment when the train was on another.
/// </summary>
internal sealed class Sweep(Works works, SignalRules signal)
{
    private readonly Flag empty = signal.Machine.Volatile("the route", "not known to be empty", "known to be empty");
    private readonly Flag sweeping = signal.Machine.Volatile("the sweep of the route", "not under way", "under way");
    private readonly Dictionary<Item, Probe> probes = [];

    public Expr RouteIsEmpty => empty;

    /// <summary>A route that has just been granted every track needs no sweep.</summary>
    public Assignment Vouch => empty.Set;

    public Assignment[] Forget => [empty.Reset, sweeping.Reset];

    public void Connect()
    {
        foreach (var track in signal.Routes.SelectMany(Swept).Distinct())
        {
            probes[track] = works.Find<TrackRules>(track).ProbeFor(signal.Machine, $"the sweep by {signal.Id}");
        }
    }

    public void WriteRules()
    {
        var machine = signal.Machine;
        machine.Rule("replace behind train").When(signal.Passed).Urgently().Then(Forget);
        machine
            .Rule("give up sweep")
            .When(Expr.Any(probes.Values.Select(probe => probe.FoundOccupied)))
            .Then(sweeping.Reset);
        foreach (var probe in probes.Values)
        {
            probe.Claim.WithdrawWhen("end sweep", !sweeping);
        }

        foreach (var route in signal.Routes)
        {
            string subject = $"{route.Route.Id}";
            machine
                .Rule("start sweep", subject)
                .When(route.IsSet & !empty & route.IsSound)
                .When(Expr.All(probes.Values.Select(probe => probe.Claim.IsIdle)))
                .Unless(signal.Passed)
                .Then(sweeping.Set);

            var clearSoFar = Expr.True;
            foreach (var probe in Swept(route).Select(track => probes[track]))
            {
                machine
                    .Rule("sweep track", probe.Claim.Name)
                    .When(route.IsSet & sweeping & probe.Claim.IsIdle)
                    .When(clearSoFar)
                    .Then(probe.Ask);
                clearSoFar = probe.FoundClear.Means("the tracks before are found clear");
            }

            machine
                .Rule("finish sweep", subject)
                .When(route.IsSet & sweeping)
                .When(clearSoFar)
                .Then(empty.Set, sweeping.Reset);
        }
    }

    public IEnumerable<Lemma> Lemmas()
    {
        yield return new(
            $"{signal.Id.Path}: only a set route is swept or known empty",
            (empty | sweeping).Implies(Expr.Any(signal.Routes.Select(route => route.IsSet)))
        );
        foreach (var route in signal.Routes)
        {
            // A train that has only just entered is the one exception, and the signal cannot miss that one.
            Expr Empty(IEnumerable<Item> tracks) =>
                signal.Passed | Expr.All(tracks.Select(track => !works.World.Occupied(track)));

            string name = route.Route.Id.Path;
            yield return new(
                $"{name}: empty when known to be",
                (route.IsSet & empty).Implies(Empty(route.Route.Tracks))
            );
            var swept = Swept(route).ToList();
            for (int i = 0; i < swept.Count; i++)
            {
                var probe = probes[swept[i]];
                var underWay = route.IsSet & sweeping;
                yield return new(
                    $"{name}: empty as far as {swept[i]} when swept",
                    (underWay & probe.SaidClear).Implies(Empty(swept.Take(i + 1)))
                );
                if (i > 0)
                {
                    yield return new(
                        $"{name}: {swept[i]} is swept in its turn",
                        (underWay & probe.Claim.IsRequested).Implies(probes[swept[i - 1]].SaidClear)
                    );
                }
            }
        }
    }

    /// <summary>The signal reads its replacement track for itself.</summary>
    private IEnumerable<Item> Swept(RouteRules route) =>
        route.Route.Tracks.Where(track => track != signal.Signal.At.Neighbour);
}
