namespace Tappet.Proof;

/// <summary>
/// The transitions of trains, point machines and sensors. A train is only the tracks that it occupies, so there is no
/// limit to how many there are or how long. It moves by the topology, and either end of it may lead once a signal lets
/// it.
/// </summary>
internal sealed class FieldTransitions(Interlocking interlocking)
{
    private readonly World world = interlocking.World;
    private readonly Topology topology = interlocking.Topology;
    private readonly DrivenOutputs outputs = new(interlocking);
    private readonly ILookup<Item, Input> readers = interlocking
        .Network.Machines.SelectMany(machine => machine.Inputs)
        .ToLookup(input => input.Source);
    private readonly Dictionary<Item, int> actors = interlocking.Network.Machines.ToDictionary(
        machine => machine.Item,
        machine => machine.Index
    );
    private readonly ILookup<End, Item> sections = interlocking
        .Scheme.Sections.SelectMany(section =>
            interlocking.Topology.WaysInto(section.Tracks).Select(entry => (entry, section.Id))
        )
        .ToLookup(each => each.entry, each => each.Id);

    private readonly ILookup<Item, Fringe> fringes = interlocking.World.Fringes.ToLookup(fringe => fringe.Track);

    /// <summary>No route or authority has been given this track, so a train may be sent onto it from outside.</summary>
    public static Expr IsNotGiven(Interlocking interlocking, Item track)
    {
        var rules = interlocking.Works.Find<TrackRules>(track);
        return !Expr.Any(rules.Routes.Select(each => each.Claim.IsGranted))
            & !(rules.Possession?.Claim.IsHeld ?? Expr.False);
    }

    /// <summary>
    /// Sensors fail safe: one never reports a track clear under a train, or points where they are not.
    /// </summary>
    public static IEnumerable<Lemma> Lemmas(Interlocking interlocking) =>
        from machine in interlocking.Network.Machines
        from input in machine.Inputs
        let claim = Expr.All(
            Enumerable
                .Range(0, input.Variable.Values.Count)
                .Select(value => input.Variable.Is(value).Implies(MayRead(interlocking.World, input, value)))
        )
        where claim != Expr.True
        select new Lemma($"{machine.Item.Path}: reads {input.Variable} safely", claim);

    public IEnumerable<Transition> All() =>
        [
            .. interlocking.Network.Machines.SelectMany(Sensing),
            .. interlocking.Scheme.Points.SelectMany(points => Throwing(points.Id)),
            .. Entrances.Of(interlocking).SelectMany(Entering),
            .. interlocking.Scheme.Tracks.SelectMany(Running),
        ];

    private static Expr MayRead(World world, Input input, int value) =>
        input.Source.Kind switch
        {
            Kinds.Track when value == (int)Occupancy.Clear => !world.Occupied(input.Source),
            Kinds.Points when value == (int)Detection.Normal => world.BladesOf(input.Source).Is(Blades.Normal),
            Kinds.Points when value == (int)Detection.Reverse => world.BladesOf(input.Source).Is(Blades.Reverse),
            _ => Expr.True,
        };

    private IEnumerable<Transition> Sensing(Machine machine) =>
        from input in machine.Inputs
        let settled = !Expr.Any(
            machine
                .Rules.Where(rule => rule.IsUrgent && rule.Enabled.Variables().Contains(input.Variable))
                .Select(rule => rule.Enabled)
        )
        from value in Enumerable.Range(0, input.Variable.Values.Count)
        select new Transition(
            $"{machine.Item.Path}: reads {input.Variable} as {input.Variable.Values[value]}",
            machine.Index,
            MayRead(world, input, value) & settled,
            [new Assignment(input.Variable, (byte)value)]
        );

    private IEnumerable<Transition> Throwing(Item points)
    {
        var blades = world.BladesOf(points);
        foreach (var lie in Enum.GetValues<Lie>())
        {
            var driven = outputs.IsDriven(new(points, lie));
            yield return new(
                $"{points.Path}: start towards {lie.Word()}",
                actors[points],
                driven & world.Lies(new PointsSetting(points, lie.Opposite())),
                [blades.Becomes(Blades.Between), .. Read(points, (byte)Detection.Moving)]
            );
            yield return new(
                $"{points.Path}: arrive {lie.Word()}",
                actors[points],
                driven & blades.Is(Blades.Between),
                [blades.Becomes(lie == Lie.Normal ? Blades.Normal : Blades.Reverse)]
            );
        }
    }

    private IEnumerable<Transition> Entering(Signal signal) =>
        topology[signal.Berth]
            .WaysFrom(signal.At)
            .Select(way => new Transition(
                $"{way.Track.Path}: a train is put on behind {signal.Id}",
                actors[way.Track],
                !world.Occupied(way.Track) & outputs.AllRest(way.Needs),
                [.. Occupying(way.Track), .. fringes[way.Track].Select(fringe => fringe.Fouled.Set)]
            )
            {
                Given = new Premise(Assumptions.BoundaryWorking, IsNotGiven(interlocking, way.Track)),
            });

    private IEnumerable<Transition> Running(Track track) =>
        [.. Leaving(track), Vacating(track), .. DrawingClear(track)];

    /// <summary>The ends of a track that a train can be allowed to pass, each with the flag that allows it.</summary>
    private IEnumerable<(End End, Flag Authority)> Exits(Track track) =>
        from end in track.Ends
        let authority = interlocking.AuthorityToPass(end)
        where authority is not null
        select (end, authority.Value);

    private IEnumerable<Transition> Leaving(Track track)
    {
        var name = track.Id.Path;
        var actor = actors[track.Id];
        var occupied = world.Occupied(track.Id);
        foreach (var (end, flag) in Exits(track))
        {
            if (topology.SignalAt(end) is { } signal)
            {
                var faces = Expr.Any(track.WaysFrom(end).Select(way => world.Lies(way.Needs)));
                yield return new(
                    $"{name}: a train sees {signal.Id} at proceed",
                    actor,
                    occupied & faces & outputs.ShowsProceed(signal.Id),
                    [flag.Set]
                );
            }

            yield return new($"{name}: a train stops short of {end.Neighbour}", actor, flag, [flag.Reset]);
            foreach (var way in topology.Beyond(end) is { } entry ? topology[entry.Track].WaysFrom(entry) : [])
            {
                yield return Advancing(end, flag, way);
            }
        }
    }

    private Transition Vacating(Track track)
    {
        var occupied = world.Occupied(track.Id);

        // A train leaves a track from one of its own ends, so not one that it spans on both sides.
        var spans = track.Ends.Select(world.Span).OfType<Flag>().ToList();
        var inTheMiddle = Expr.Any(
            spans.SelectMany((one, index) => spans.Skip(index + 1).Select(other => one & other))
        );
        return new(
            $"{track.Id.Path}: is left clear",
            actors[track.Id],
            occupied & !inTheMiddle & Expr.All(Exits(track).Select(exit => !exit.Authority)),
            [
                occupied.Reset,
                .. spans.Select(span => span.Reset),
                .. fringes[track.Id].Select(fringe => fringe.Fouled.Reset),
            ]
        );
    }

    private IEnumerable<Transition> DrawingClear(Track track)
    {
        foreach (var fringe in fringes[track.Id])
        {
            var across = track
                .Ends.Where(end => end.Side == fringe.Side)
                .Select(world.Span)
                .OfType<Flag>()
                .Select(span => span.On);
            yield return new(
                $"{track.Id.Path}: a train draws clear of {fringe.Envelope.Id}",
                actors[track.Id],
                !Expr.Any(across),
                [fringe.Fouled.Reset]
            );
        }
    }

    /// <summary>
    /// Where the next track is occupied or its points are wrong there is no transition: that state is already a hazard.
    /// </summary>
    private Transition Advancing(End end, Flag authority, Way way) =>
        new(
            $"{end.Track.Path}: a train runs onto {way.Out}",
            actors[way.Track],
            authority & !world.Occupied(way.Track) & world.Lies(way.Needs),
            [
                authority.Reset,
                .. Occupying(way.Track),
                .. sections[way.In].Select(section => world.LastAdmitted(section).Becomes(way.Out.Side)),
                .. new[] { world.Head(way.Out), world.Span(end) }.OfType<Flag>().Select(flag => flag.Set),
                .. new[] { end, way.In }
                    .SelectMany(joint => fringes[joint.Track].Where(fringe => fringe.Side == joint.Side))
                    .Select(fringe => fringe.Fouled.Set),
            ]
        );

    private IEnumerable<Assignment> Occupying(Item track) =>
        Read(track, (byte)Occupancy.Occupied).Append(world.Occupied(track).Set);

    private IEnumerable<Assignment> Read(Item source, byte value) =>
        readers[source].Select(input => new Assignment(input.Variable, value));
}
