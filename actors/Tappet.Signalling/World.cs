namespace Tappet.Signalling;

/// <summary>Where point blades really are.</summary>
internal enum Blades
{
    Normal,
    Reverse,
    Between,
}

/// <summary>
/// Variables for what is really so on the ground. No rule can read them. Lemmas, hazards and invariants
/// speak of them, and the prover's model moves them.
/// </summary>
internal sealed class World
{
    /// <summary>The assumption that approach locking rests on.</summary>
    public const string TrainsStopInTime = "trains-stop-in-time";

    private readonly Dictionary<Item, Flag> occupied;
    private readonly Dictionary<Item, Choice<Blades>> blades;
    private readonly Dictionary<Item, Flag> committed;
    private readonly Dictionary<Item, Choice<Side>> admitted;
    private readonly Dictionary<End, Flag> heads;
    private readonly Dictionary<End, Flag> spans = [];
    private readonly Dictionary<(Item Envelope, Item Track), Fringe> fringes = [];

    public World(Scheme scheme, Topology topology)
    {
        occupied = scheme.Tracks.ToDictionary(track => track.Id, track => NewFlag($"a train on {track.Id.Path}"));
        blades = scheme.Points.ToDictionary(
            each => each.Id,
            each => new Choice<Blades>(Variable.InWorld($"the lie of {each.Id.Path}", Variable.ValuesOf<Blades>()))
        );
        committed = scheme
            .Signals.Where(signal => signal.Kind != SignalKind.Limit)
            .ToDictionary(signal => signal.Id, signal => NewFlag($"a train committed to {signal.Id.Path}"));
        admitted = scheme.Sections.ToDictionary(
            each => each.Id,
            each => new Choice<Side>(Variable.InWorld($"the last train into {each.Id.Path}", Variable.ValuesOf<Side>()))
        );
        heads = scheme
            .Tracks.SelectMany(track => track.Ends)
            .Where(end => end.Neighbour is not null && topology.SignalAt(end) is null)
            .ToDictionary(
                end => end,
                end => NewFlag($"a train running from {end.Track.Path} to {end.Neighbour?.Path}")
            );
        foreach (var envelope in scheme.Envelopes)
        {
            AddSpansAndFringes(envelope, topology);
        }
    }

    public IEnumerable<Fringe> Fringes => fringes.Values;

    public IEnumerable<Variable> Variables =>
        occupied
            .Values.Concat(committed.Values)
            .Concat(heads.Values)
            .Concat(spans.Values.Distinct())
            .Concat(Fringes.Select(fringe => fringe.Fouled))
            .Select(flag => flag.Variable)
            .Concat(admitted.Values.Select(choice => choice.Variable))
            .Concat(blades.Values.Select(choice => choice.Variable));

    public Flag Occupied(Item track) => occupied[track];

    public Choice<Blades> BladesOf(Item points) => blades[points];

    public Expr Lies(PointsSetting setting) =>
        blades[setting.Points].Is(setting.Lie == Lie.Normal ? Blades.Normal : Blades.Reverse);

    public Expr Lies(IEnumerable<PointsSetting> settings) => Expr.All(settings.Select(Lies));

    /// <summary>Nothing turns a train on this track away from these points. In a ladder, others may.</summary>
    public Expr MayRunOver(Track track, Item points)
    {
        Expr NoOthersLieAgainst(Way way)
        {
            var others = way.Needs.Where(need => need.Points != points);
            return Expr.All(others.Select(need => !Lies(need with { Lie = need.Lie.Opposite() })));
        }

        var waysOver = track.Ways.Where(way => way.Needs.Any(need => need.Points == points));
        return Expr.Any(waysOver.Select(NoOthersLieAgainst));
    }

    /// <summary>
    /// A train on the berth has seen this signal at proceed, and may pass it even if it is now at stop.
    /// </summary>
    public Flag Committed(Item signal) => committed[signal];

    /// <summary>Which way the last train to come into a section was going.</summary>
    public Choice<Side> LastAdmitted(Item section) => admitted[section];

    /// <summary>
    /// The head of a train is running towards this end, where no signal will stop it. Null where one would.
    /// </summary>
    public Flag? Head(End end) => heads.TryGetValue(end, out var head) ? head : null;

    /// <summary>
    /// One train stands across this joint. It is kept only inside envelopes, to tell one train from two.
    /// </summary>
    public Flag? Span(End end) => spans.TryGetValue(end, out var span) ? span : null;

    /// <summary>A train on this track is, or cannot help being, inside the envelope's stretch.</summary>
    public Expr Inside(Envelope envelope, Item track) =>
        fringes.TryGetValue((envelope.Id, track), out var fringe)
            ? fringe.Fouled
                | Expr.Any(fringe.Signals.Where(committed.ContainsKey).Select(signal => Committed(signal).On))
            : Occupied(track);

    private static Flag NewFlag(string name) => new(Variable.InWorld(name, ["no", "yes"]));

    private void AddSpansAndFringes(Envelope envelope, Topology topology)
    {
        HashSet<Item> tracks = [.. envelope.OneLine, .. envelope.OtherLine];
        foreach (var track in tracks.Select(id => topology[id]))
        {
            foreach (var end in track.Ends)
            {
                if (topology.Beyond(end) is { } beyond && tracks.Contains(beyond.Track) && !spans.ContainsKey(end))
                {
                    spans[end] = spans[beyond] = NewFlag($"a train across {end.Track.Path} and {beyond.Track.Path}");
                }
            }

            // A track that only dips into the stretch, beyond a signal, can hold a train that is outside it.
            var side = track.From >= envelope.From ? Side.Up : Side.Down;
            var signals = track.Ends.Where(end => end.Side == side).Select(topology.SignalAt).ToList();
            bool StandsOutside(Signal? signal) =>
                signal is not null
                && (side == Side.Up ? signal.Kilometrage >= envelope.To : signal.Kilometrage <= envelope.From);

            if (signals.All(StandsOutside))
            {
                var fouled = NewFlag($"a train on the part of {track.Id.Path} inside {envelope.Id.Path}");
                fringes[(envelope.Id, track.Id)] = new Fringe(
                    envelope,
                    track.Id,
                    side,
                    fouled,
                    [.. signals.OfType<Signal>().Select(signal => signal.Id)]
                );
            }
        }
    }
}

/// <summary>
/// The part of a track, between its signals and its ends on one side, that lies in an envelope's stretch.
/// </summary>
internal sealed record Fringe(Envelope Envelope, Item Track, Side Side, Flag Fouled, IReadOnlyList<Item> Signals);
