namespace Tappet.Proof;

/// <summary>Something that must never happen, in all the places where it could.</summary>
/// <param name="Accident">The accident in the simulated field that shows it, if there is one.</param>
/// <param name="IsVisible">
/// Its cases can be read from a running simulation. The others are the moment before their accident.
/// </param>
internal sealed record Property(
    string Name,
    string Meaning,
    IReadOnlyList<Case> Cases,
    IncidentKind? Accident = null,
    bool IsVisible = true
);

/// <param name="Items">The equipment that it concerns.</param>
internal sealed record Case(string Text, Expr Bad, IReadOnlyList<Item> Items)
{
    /// <summary>
    /// When it is no fault in a running railway, where a train may pass a signal at stop under an authority. The proof
    /// has no such trains, and takes no excuse.
    /// </summary>
    public Expr Excuse { get; init; } = Expr.False;
}

/// <summary>
/// The hazards that every railway is checked for, and its author's invariants. Paths come from the topology, never from
/// the route table.
/// </summary>
/// <param name="intended">
/// The scheme as its author wrote it, if the interlocking is a mutant. Taking a lock out does not take out what it was
/// for.
/// </param>
internal sealed class Hazards(Interlocking interlocking, Scheme? intended = null)
{
    private readonly Scheme scheme = intended ?? interlocking.Scheme;
    private readonly Works works = interlocking.Works;
    private readonly World world = interlocking.World;
    private readonly Topology topology = interlocking.Topology;
    private readonly DrivenOutputs outputs = new(interlocking);

    public IReadOnlyList<Property> All()
    {
        Property[] generated =
        [
            .. OfMovements(),
            .. OfKeys(),
            OfEnvelopes(),
            .. new SafeworkingHazards(interlocking, outputs).All(),
        ];
        var authored = scheme
            .Invariants.Where(invariant => invariant.Within is null)
            .Select(invariant => OfInvariant(invariant, generated));
        return [.. generated.Where(property => property.Cases.Count > 0), .. authored];
    }

    private Property[] OfMovements() =>
        [
            new(
                "collision",
                "No train runs onto a track that another is on.",
                [.. Collisions()],
                IncidentKind.Collision,
                IsVisible: false
            ),
            new(
                "points-under-train",
                "Points never move under a train.",
                [.. PointsUnderTrains()],
                IncidentKind.PointsMovedUnderTrain
            ),
            new("points-in-route", "Points never move in a route that a train may enter.", [.. PointsInRoutes()]),
            new(
                "run-through",
                "No train meets points that are moving or set against it.",
                [.. RunsThrough()],
                IncidentKind.Derailment,
                IsVisible: false
            ),
            new(
                "conflicting-signals",
                "No two signals show proceed towards the same track.",
                [.. ConflictingSignals()]
            ),
            new(
                "conflicting-routes",
                "No two routes that the table lists as conflicting are open to trains together.",
                [.. ConflictingRoutes()]
            ),
            new(
                "proceed-without-locks",
                "A signal shows proceed only with the line ahead clear and its tracks and points locked.",
                [.. UnlockedSignals()]
            ),
            new(
                "opposing-trains",
                "No train is let into a section while another is coming the other way.",
                [.. OpposingTrains()]
            ),
        ];

    private Property[] OfKeys()
    {
        var keys = new KeyHazards(works, scheme);
        return
        [
            new("key-in-two-places", "A key is in its lock, in hand, or in one other lock.", [.. keys.InTwoPlaces()]),
            new(
                "frame-without-release",
                "A frame is open only while its release is held.",
                [.. keys.FramesWithoutRelease()]
            ),
        ];
    }

    private Property OfEnvelopes() =>
        new(
            "envelope-conflict",
            "No two trains are abreast in a narrow stretch unless its points lie normal.",
            [.. EnvelopeConflicts()],
            IncidentKind.EnvelopeConflict,
            IsVisible: false
        );

    private Property OfInvariant(Invariant invariant, Property[] generated)
    {
        bool nameIsTaken = generated.Any(property => property.Name == invariant.Name);
        var broken = new Case(
            $"invariant {invariant.Name} is broken",
            !works.Readings.Truth(invariant.Always),
            [.. invariant.Always.Atoms().Select(atom => atom.Item)]
        );
        return new(
            nameIsTaken ? $"invariant-{invariant.Name}" : invariant.Name,
            $"Always {invariant.Always}.",
            [broken]
        );
    }

    private IEnumerable<(End End, End Entry, Expr MayLeave)> Joints() =>
        from track in scheme.Tracks
        from end in track.Ends
        let entry = topology.Beyond(end)
        let authority = interlocking.AuthorityToPass(end)
        where entry is not null && authority is not null
        select (end, entry, authority.Value.On);

    private IEnumerable<Case> Collisions() =>
        Joints()
            .Select(joint => new Case(
                $"a train runs from {joint.End.Track} into another on {joint.Entry.Track}",
                world.Occupied(joint.Entry.Track) & joint.MayLeave,
                [joint.Entry.Track, joint.End.Track]
            ));

    private IEnumerable<Case> RunsThrough() =>
        Joints()
            .Select(joint => new Case(
                $"a train runs from {joint.End.Track} into wrongly set points on {joint.Entry.Track}",
                joint.MayLeave
                    & !Expr.Any(topology[joint.Entry.Track].WaysFrom(joint.Entry).Select(way => world.Lies(way.Needs))),
                [joint.Entry.Track, joint.End.Track]
            ))
            .Where(each => each.Bad != Expr.False);

    private IEnumerable<Case> PointsUnderTrains() =>
        from track in scheme.Tracks
        from points in track.Points
        let moving = !(outputs.Rest(new(points, Lie.Normal)) | outputs.Rest(new(points, Lie.Reverse)))
        select new Case(
            $"{points} move under a train on {track.Id}",
            world.Occupied(track.Id) & moving & world.MayRunOver(track, points),
            [points, track.Id]
        );

    private IEnumerable<Case> PointsInRoutes() =>
        from route in scheme.Routes
        from setting in route.Points.Concat(route.Flank.Select(flank => flank.Setting))
        select new Case(
            $"{setting.Points} move in {route.Id}",
            works.Find<RouteRules>(route.Id).IsOpen & !outputs.Rest(setting),
            [route.Signal, setting.Points]
        );

    private IEnumerable<Signal> Signals() => scheme.Signals.Where(signal => signal.Kind != SignalKind.Limit);

    private IEnumerable<Case> ConflictingSignals()
    {
        var reaches =
            from signal in Signals()
            from path in topology.PathsFrom(signal.At)
            from index in Enumerable.Range(0, path.Count)
            let leadsThere = world.Lies(path.Take(index).SelectMany(way => way.Needs))
            group leadsThere by (path[index].Track, Signal: signal.Id) into ways
            select (ways.Key.Track, ways.Key.Signal, Shown: outputs.ShowsProceed(ways.Key.Signal) & Expr.Any(ways));
        return from track in reaches.GroupBy(reach => reach.Track)
            from pair in track.SelectMany((one, index) => track.Skip(index + 1).Select(other => (one, other)))
            select new Case(
                $"{pair.one.Signal} and {pair.other.Signal} both show proceed towards {track.Key}",
                pair.one.Shown & pair.other.Shown,
                [track.Key, pair.one.Signal, pair.other.Signal]
            );
    }

    private IEnumerable<Case> ConflictingRoutes() =>
        from route in scheme.Routes
        from id in route.Conflicts
        where string.CompareOrdinal(route.Id.Path, id.Path) < 0
        let rival = works.Find<RouteRules>(id)
        select new Case(
            $"{route.Id} and {id} are both set",
            works.Find<RouteRules>(route.Id).IsOpen & rival.IsOpen,
            [route.Signal, rival.Route.Signal]
        );

    private IEnumerable<Case> UnlockedSignals()
    {
        foreach (var signal in Signals())
        {
            Expr IsSecurePath(IEnumerable<Way> path) => Expr.All(path.Select(way => IsSecure(way, signal.Id)));
            var secure = Expr.Any(topology.PathsFrom(signal.At).Select(IsSecurePath));
            yield return new(
                $"{signal.Id} shows proceed without the line ahead clear and locked",
                outputs.ShowsProceed(signal.Id) & !secure,
                [signal.Id]
            );
        }
    }

    /// <summary>The way is clear, and its track and points are locked for a signal.</summary>
    private Expr IsSecure(Way way, Item signal)
    {
        var uses = works.Find<TrackRules>(way.Track).Routes.Where(each => each.Route.Signal == signal);
        var trackLocked = Expr.Any(uses.Select(each => each.Claim.IsGranted));
        var pointsLocked = Expr.All(
            way.Needs.Select(need => outputs.Rest(need) & works.Find<PointsRules>(need.Points).IsGrantedTo(signal))
        );
        return !world.Occupied(way.Track) & trackLocked & pointsLocked;
    }

    private Expr MayEnterBy(End entry)
    {
        var authority = topology.Beyond(entry) is { } end ? interlocking.AuthorityToPass(end) : null;
        return authority?.On ?? Expr.False;
    }

    private IEnumerable<Case> OpposingTrains()
    {
        foreach (var (id, tracks) in scheme.Sections)
        {
            var entries = topology
                .WaysInto(tracks)
                .Select(entry => (entry.Track, Towards: entry.Side.Opposite(), May: MayEnterBy(entry)))
                .ToList();
            foreach (var (track, towards, may) in entries)
            {
                var inside =
                    world.LastAdmitted(id).Is(towards.Opposite())
                    & Expr.Any(tracks.Select(each => world.Occupied(each).On));
                var entering = Expr.Any(entries.Where(other => other.Towards != towards).Select(other => other.May));
                yield return new(
                    $"a train may run onto {track} against another in {id}",
                    (inside | entering) & may,
                    [id, track]
                );
            }
        }
    }

    private IEnumerable<Case> EnvelopeConflicts() =>
        from envelope in scheme.Envelopes
        from points in envelope.Points
        from one in envelope.OneLine
        from other in envelope.OtherLine
        select new Case(
            $"trains are on {one} and {other} inside {envelope.Id} with {points} not normal",
            world.Inside(envelope, one)
                & !world.BladesOf(points).Is(Blades.Normal)
                & world.Inside(envelope, other)
                & !OneTrain([one], other),
            [one, other, points]
        );

    /// <summary>A single train stands all the way from the last of these tracks to another.</summary>
    private Expr OneTrain(Item[] path, Item goal) =>
        path[^1] == goal
            ? Expr.True
            : Expr.Any(
                from end in topology[path[^1]].Ends
                let span = world.Span(end)
                where span is not null && end.Neighbour is not null && !path.Contains(end.Neighbour)
                select span.Value.On & OneTrain([.. path, end.Neighbour!], goal)
            );
}
