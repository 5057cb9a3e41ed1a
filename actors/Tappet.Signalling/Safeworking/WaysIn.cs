using System.Collections.Immutable;

namespace Tappet.Signalling;

/// <summary>
/// One way by which a train could come to the end of a track, traced back to a controlled signal or out of the railway.
/// </summary>
/// <param name="Entry">The end by which it would come in.</param>
/// <param name="Ways">What it would run over before that, nearest first.</param>
/// <param name="Signals">The signals that it would pass, nearest first. All but the last are automatic.</param>
internal sealed record WayIn(
    End Entry,
    ImmutableList<Way> Ways,
    ImmutableList<Signal> Signals,
    bool IsFromOutside = false
)
{
    public Signal? Controlled => Signals is [.., { Kind: not SignalKind.Automatic } last] ? last : null;

    private string Origin =>
        this switch
        {
            { IsFromOutside: true } => "outside the railway",
            { Signals: [.., var last] } => $"{last.Id}",
            _ => "a line with no signal",
        };

    public override string ToString() => $"the way onto {Entry.Track} from {Origin}";
}

/// <summary>
/// Works out from the topology every way into a track, and what would close each. Within a block that is every way
/// there is. Automatic signals make a line one-way, so beyond one it follows only the ways over which something is
/// signalled.
/// </summary>
internal sealed class WaysIn(Scheme scheme, Topology topology)
{
    private readonly Dictionary<Item, Item?> handKeys = scheme.Points.ToDictionary(
        points => points.Id,
        points => points.HandKey
    );
    private readonly HashSet<Item> keys = [.. scheme.Keys.Select(key => key.Id)];
    private readonly Dictionary<Item, LineSection> sections = scheme
        .Sections.SelectMany(section => section.Tracks.Select(track => (track, section)))
        .ToDictionary();
    private readonly HashSet<(Item From, Item Onto)> signalled =
    [
        .. from route in scheme.Routes
        join signal in scheme.Signals on route.Signal equals signal.Id
        from joint in route.Tracks.Prepend(signal.Berth).Zip(route.Tracks)
        select joint,
    ];

    public IEnumerable<WayIn> By(End entry) => Beyond(new WayIn(entry, [], []), entry);

    /// <summary>
    /// What must be applied to close a way in under a rule, or null if nothing that the rule allows can.
    /// </summary>
    public Condition? Closure(WayIn way, AuthorityRule rule) =>
        AnyOf(
            rule.ProtectionAgainst.GetValueOrDefault(way.Entry.Side.Opposite(), rule.Protection)
                .Select(needs => AllOf(needs.Select(need => Closure(way, need))))
        );

    private static Condition? AnyOf(IEnumerable<Condition?> terms) =>
        terms.SelectMany(Condition.Alternatives).Distinct().ToList() switch
        {
            [] => null,
            [var only] => only,
            var several => new Condition.Any(several),
        };

    private static Condition? AllOf(IEnumerable<Condition?> terms) =>
        terms.Distinct().ToList() switch
        {
            var some when some.Contains(null) => null,
            [var only] => only,
            var several => new Condition.All([.. several.OfType<Condition>()]),
        };

    private Condition? Closure(WayIn way, string means)
    {
        var over = way
            .Ways.Select(each => each.Track)
            .Append(way.Entry.Track)
            .Select(sections.GetValueOrDefault)
            .OfType<LineSection>();
        var needs = way.Ways.SelectMany(each => each.Needs).ToList();
        var applied = means switch
        {
            Means.Blocking => way.Controlled is { } signal ? Safeguards.Blocked(signal.Id) : null,
            Means.TwoSignals => TwoSignalsBlocked(way),
            Means.BookingOut => AnyOf(way.Signals.Select(signal => Safeguards.BookedOut(signal.Id))),
            Means.Clipping => AnyOf(needs.Select(need => Safeguards.Clipped(need.Points, need.Lie.Opposite()))),
            Means.HandKey => AnyHandKeyOut(needs.Select(need => need.Points).Concat(OnEveryWayFrom(way.Entry))),
            Means.HalfStaff => AnyOf(over.SelectMany(section => section.HalfStaffs).Select(Safeguards.Out)),
            Means.PilotStaff => AnyOf(
                over.Select(section => section.PilotStaff).OfType<Item>().Select(Safeguards.Made)
            ),
            Means.SignalKey => AnyOf(
                way.Signals.SelectMany(signal => Condition.Alternatives(signal.HeldWhile))
                    .Where(term => term is Condition.Is { State: "out" } key && keys.Contains(key.Item))
            ),
            _ => Confirmations.Given(means),
        };

        // What a neighbour does beyond the boundary can only be taken on their word.
        return way.IsFromOutside && Means.All.Contains(means)
            ? AnyOf([applied, Confirmations.Given(Confirmations.Assurance)])
            : applied;
    }

    /// <summary>The controlled signal is blocked, and so is the one in rear of it on every approach.</summary>
    private Condition? TwoSignalsBlocked(WayIn way)
    {
        if (way.Controlled is not { } signal)
        {
            return null;
        }

        var approaches = Through(new WayIn(way.Entry, [], []), signal.At);
        var inRear = approaches.Select(approach => Closure(approach, Means.Blocking));
        return AllOf(inRear.Prepend(Safeguards.Blocked(signal.Id)));
    }

    private Condition? AnyHandKeyOut(IEnumerable<Item> points) =>
        AnyOf(points.Select(each => handKeys[each]).OfType<Item>().Select(Safeguards.Out));

    private IEnumerable<Item> OnEveryWayFrom(End entry) =>
        topology[entry.Track]
            .Points.Where(points =>
                topology[entry.Track].WaysFrom(entry).All(way => way.Needs.Any(need => need.Points == points))
            );

    /// <summary>Follows a way back out of a track by one of its ends.</summary>
    private IEnumerable<WayIn> Beyond(WayIn soFar, End end)
    {
        if (topology.Beyond(end) is not { } rear)
        {
            if (end.IsBoundary)
            {
                return [soFar with { IsFromOutside = true }];
            }

            // A train can be stabled behind an automatic signal, but not where no signal would keep it.
            return soFar.Signals.IsEmpty ? [] : [soFar];
        }

        return topology.SignalAt(rear) switch
        {
            { Kind: SignalKind.Limit } => [],
            null when topology.SignalAt(end) is { Kind: SignalKind.Automatic } && !IsSignalledIn(end) => [],
            { Kind: SignalKind.Automatic } signal => Through(soFar with { Signals = soFar.Signals.Add(signal) }, rear),
            { } signal => [soFar with { Signals = soFar.Signals.Add(signal) }],
            null => Through(soFar, rear),
        };
    }

    private bool IsSignalledIn(End end) => end.Neighbour is { } outside && signalled.Contains((outside, end.Track));

    private IEnumerable<WayIn> Through(WayIn soFar, End end)
    {
        if (soFar.Ways.Exists(way => way.Track == end.Track))
        {
            return [soFar];
        }

        var ways = topology[end.Track].WaysFrom(end).ToList();
        if (soFar.Signals.IsEmpty)
        {
            var settings = soFar.Ways.SelectMany(each => each.Needs);
            ways.RemoveAll(way => PointsSetting.Clash(way.Needs, settings));
        }
        else if (ways.Exists(way => IsSignalledIn(way.Out)))
        {
            ways.RemoveAll(way => way.Out.Neighbour is not null && !IsSignalledIn(way.Out));
        }

        return ways.SelectMany(way => Beyond(soFar with { Ways = soFar.Ways.Add(way) }, way.Out));
    }
}
