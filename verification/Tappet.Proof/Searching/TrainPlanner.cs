namespace Tappet.Proof;

/// <summary>
/// The part of a plan that moves trains. They come in only where the model's do, and pass only signals that have been
/// cleared for them.
/// </summary>
internal sealed class TrainPlanner(Planner planner, Goal goal)
{
    /// <summary>A light engine, in metres. It fits on most tracks, so it can be left on one alone.</summary>
    private const double Length = 20;

    private const int Attempts = 3;

    private readonly Interlocking interlocking = planner.Index.Interlocking;
    private readonly Topology topology = planner.Index.Interlocking.Topology;

    /// <summary>Tries to have a train as a sighting describes, or to have none.</summary>
    public IEnumerable<SearchState?> Bring(SearchState from, Sighting sighting, bool wanted)
    {
        if (!wanted)
        {
            yield return from.Traffic.Trains.FirstOrDefault(sighting.Is) is { } train ? SendOn(from, train.Name) : null;
            yield break;
        }

        HashSet<Way> tried = [];
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            var journey = Journey(from, sighting, tried);
            if (journey.Count == 0)
            {
                yield break;
            }

            tried.Add(journey[0]);
            yield return BringAlong(from, journey, sighting);
        }
    }

    private SearchState? BringAlong(SearchState from, List<Way> journey, Sighting sighting)
    {
        string name = from.Traffic.Trains.FirstOrDefault(train => train.Front == journey[0])?.Name
            ?? $"T{from.Traffic.Trains.Count + from.Traffic.Departed + 1}";
        var start = from.Traffic.Find(name) is null ? PutOn(from, name, journey[0]) : from;
        var there = Follow(start, name, journey);
        if (there is not null && !goal.IsMet(there) && sighting.Sees is not null)
        {
            there = Clear(there, sighting.Sees, []);
        }

        var alone = there is not null && planner.Jitter() < 0.8 ? DrawClear(there, name) : null;
        return alone is not null && goal.IsMet(alone) ? alone : there;
    }

    private SearchState? PutOn(SearchState from, string name, Way way)
    {
        var isFree = planner.Index.Assumptions.Contains(Assumptions.BoundaryWorking)
            ? FieldTransitions.IsNotGiven(interlocking, way.Track)
            : Expr.True;
        var hasRoom = interlocking.World.Lies(way.Needs) & !interlocking.World.Occupied(way.Track) & isFree;
        var ready = planner.Reach(from, Formulas.Plain(hasRoom), goal);
        double room =
            topology[way.Track].Length
            - Math.Abs((topology.SignalAt(way.Out)?.Kilometrage ?? 0) - topology[way.Track].Kilometrage(way.Out.Side));
        double length = Math.Clamp(Math.Floor(room), 1, Length);
        var entered = planner.Do(
            ready,
            new FieldCommand.Enter(name, planner.Index.Entrances[way.Out], length, Speed: 0)
        );
        return planner.Index.Assumptions.Contains(World.TrainsStopInTime)
            ? entered
            : planner.Do(entered, new FieldCommand.Drive(name, Driving.CannotStop));
    }

    private SearchState? Follow(SearchState? state, string name, List<Way> journey)
    {
        for (int i = 1; i < journey.Count && state is not null && !goal.IsMet(state); i++)
        {
            state = DrawClear(state, name) ?? state;
            if (journey[i].Track == journey[i - 1].Track)
            {
                state = planner.Do(state, new FieldCommand.Drive(name, Driving.DrawUp));
                state = planner.Do(state, new FieldCommand.Drive(name, Driving.Reverse));
                continue;
            }

            if (topology.SignalAt(journey[i - 1].Out) is { } signal && state.Traffic.Find(name)?.Seen != signal.Id)
            {
                int stop = journey.FindIndex(i, way => IsGuarded(way.Out));
                state = Clear(state, signal.Id, journey[i..(stop < 0 ? journey.Count : stop + 1)]);
            }

            if (state is null || !goal.IsMet(state))
            {
                state = planner.Do(state, new FieldCommand.Drive(name, Driving.Move));
            }

            if (state is not null && !goal.IsMet(state) && state.Traffic.Find(name)?.Front != journey[i])
            {
                return null;
            }
        }

        return state;
    }

    /// <summary>
    /// Clears a signal with the points lying for some ways beyond it, whatever its route table says of them.
    /// </summary>
    private SearchState? Clear(SearchState from, Item signal, List<Way> ways)
    {
        var routes = interlocking.Works.Find<SignalRules>(signal).Routes;
        var needs = ways.SelectMany(way => way.Needs).ToList();
        var suitable = routes
            .Where(rules =>
                rules.Route.Tracks.Zip(ways).All(pair => pair.First == pair.Second.Track)
                && !PointsSetting.Clash(rules.Route.Points, needs)
            )
            .ToList();
        Expr IsClearedFor(RouteRules rules) =>
            interlocking.World.Lies(needs.Except(rules.Route.Points)) & rules.IsCleared;
        var cleared = Expr.Any((suitable.Count > 0 ? suitable : routes).Select(IsClearedFor));
        return planner.Reach(from, Formulas.Plain(cleared), goal);
    }

    /// <summary>
    /// Moves a train just enough for it to be on one track only, and gives null if it is already or cannot be.
    /// </summary>
    private SearchState? DrawClear(SearchState from, string name) =>
        from.Traffic.Find(name) is { Ways.Count: > 1 }
        && planner.Do(from, new FieldCommand.Drive(name, Driving.Inch)) is { } next
            ? DrawClear(next, name) ?? next
            : null;

    private SearchState? SendOn(SearchState from, string name)
    {
        var state = from;
        for (int moves = 0; moves < 3 && state is not null && !goal.IsMet(state); moves++)
        {
            if (state.Traffic.Find(name) is not { } train)
            {
                break;
            }
            if (train.Ways.Count > 1)
            {
                state = DrawClear(state, name) ?? state;
            }
            else if (topology.SignalAt(train.Front.Out) is { Kind: not SignalKind.Limit } signal)
            {
                state = Clear(state, signal.Id, []);
            }

            if (state is not null && !goal.IsMet(state))
            {
                state = planner.Do(state, new FieldCommand.Drive(name, Driving.Move));
            }
        }

        return state;
    }

    /// <summary>
    /// The cheapest ways from a train or an entrance to where a sighting is, searched backwards from there.
    /// </summary>
    private List<Way> Journey(SearchState state, Sighting sighting, HashSet<Way> tried)
    {
        Dictionary<Way, Way?> onward = [];
        PriorityQueue<(Way Way, Way? Next), double> open = new();
        var bothWays = topology[sighting.Track].Ways.SelectMany(way => new[] { way, way.Reversed });
        foreach (var way in bothWays.Where(sighting.Leads))
        {
            open.Enqueue((way, null), planner.Jitter());
        }

        while (open.TryDequeue(out var step, out double cost))
        {
            var way = step.Way;
            var there = state.Traffic.On(way.Track);
            if (!onward.TryAdd(way, step.Next))
            {
                continue;
            }

            bool canStartHere = there is null ? planner.Index.Entrances.ContainsKey(way.Out) : there.Front == way;
            if (canStartHere && !tried.Contains(way))
            {
                List<Way> journey = [way];
                while (onward[journey[^1]] is { } next)
                {
                    journey.Add(next);
                }

                return journey;
            }

            cost += (there is null ? 0 : 30) + (4 * planner.Jitter());
            if (IsGuarded(way.In) && IsGuarded(way.Out))
            {
                open.Enqueue((way.Reversed, way), cost + 4);
            }

            if (topology.Beyond(way.In) is not { } end || topology.SignalAt(end) is { Kind: SignalKind.Limit })
            {
                continue;
            }

            foreach (var before in topology[end.Track].WaysFrom(end))
            {
                open.Enqueue((before.Reversed, way), cost + (HasRoute(before.In, way.Track) ? 1 : 50));
            }
        }

        return [];
    }

    private bool IsGuarded(End end) => end.Neighbour is null || topology.SignalAt(end) is not null;

    private bool HasRoute(End from, Item onto) =>
        interlocking.Works.Find<TrackRules>(onto).Routes.Any(each => TrackBefore(each.Route, onto) == from.Track);

    private Item TrackBefore(Route route, Item onto) =>
        route.Tracks.TakeWhile(track => track != onto).LastOrDefault()
        ?? interlocking.Works.Find<SignalRules>(route.Signal).Signal.Berth;
}
