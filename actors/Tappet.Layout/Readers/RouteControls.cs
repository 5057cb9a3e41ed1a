using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>What a signal's data says about which routes it has, and about who sets and accepts each.</summary>
internal sealed class RouteControls
{
    private readonly Item signal;
    private readonly ConfigObject data;
    private readonly IReadOnlyList<HoconText> readsTo;
    private readonly List<(HoconField Entry, Item? Lever)> otherLevers;
    private readonly List<Mention<Item>> acceptors;

    /// <summary>
    /// Checks the names, which can be done even when a fault elsewhere keeps the routes from being known.
    /// </summary>
    public RouteControls(SignalEntry entry)
    {
        signal = entry.Id;
        data = entry.Data;
        ControlledBy.Named(data);
        if (data.Has("reads-to"))
        {
            data.Require("reads-to", "[the exit signal]");
        }

        readsTo = data.Texts("reads-to");
        otherLevers =
        [
            .. data.Table("other-levers")
                .Select(field =>
                    (field, data.AsText(field.Value, field.Key) is { } name ? data.Find(Kinds.Lever, name) : null)
                ),
        ];
        acceptors = data.Mentions("accepted-by", name => data.Find(Kinds.Lever, name));
        foreach (var (lever, place) in acceptors)
        {
            data.Draft.Levers.Assign(lever, "accepts trains from", signal, place);
        }
    }

    /// <summary>The derived routes that <c>reads-to</c> keeps, or null after a fault.</summary>
    public List<Route>? Keep(IReadOnlyList<Route> derived)
    {
        if (!data.Has("reads-to"))
        {
            return [.. derived];
        }

        var kept = readsTo.Select(name => Find(signal, data, derived, name.Text, name.Place)).ToList();
        return kept.Count == 0 || kept.Contains(null) ? null : [.. derived.Where(kept.Contains)];
    }

    /// <summary>Gives each route the lever or box that sets it and the levers that accept it.</summary>
    /// <param name="rowOf">The row that a route was written in, if any.</param>
    public List<Route> Apply(IReadOnlyList<Route> routes, bool isAutomatic, Func<Route, WrittenRoute?> rowOf)
    {
        Dictionary<Item, (Item? Lever, Place Place)> own = [];
        foreach (var (entry, lever) in otherLevers)
        {
            if (
                Find(signal, data, routes, entry.Key, entry.Place) is { } route
                && (rowOf(route)?.Data.Has("lever") == true || !own.TryAdd(route.Id, (lever, entry.Value.Place)))
            )
            {
                data.Fault(entry.Place, $"{route.Id} already has a lever of its own", "Remove one of them.");
            }
        }

        List<Route> controlled = [];
        foreach (var route in routes)
        {
            var (control, place) =
                isAutomatic ? (null, data.Place)
                : rowOf(route) is { } row && row.Data.Has("lever") ? (row.Lever, row.Data.PlaceOf("lever"))
                : own.TryGetValue(route.Id, out var other) ? other
                : (ControlledBy.Read(data), data.PlaceOf("lever"));
            if (control?.Kind == Kinds.Lever)
            {
                data.Draft.Levers.Assign(control, ControlledBy.Works, signal, place);
            }

            controlled.Add(route with { WorkedBy = control, AcceptedBy = Acceptors(route, control) });
        }

        foreach (
            var (lever, place) in acceptors.Where(each =>
                !controlled.Exists(route => route.AcceptedBy.Contains(each.Value))
            )
        )
        {
            data.Fault(
                place,
                $"{lever} would accept nothing, because no route of {signal} runs onto a track of {lever.Location}",
                "Name a lever of the location that the signal leads into."
            );
        }

        return controlled;
    }

    private List<Item> Acceptors(Route route, Item? control)
    {
        var levers = data.Draft.Levers;
        var frame = control is null ? null : levers.FrameOf(control) ?? control;
        var accepting = acceptors.FindAll(each => route.Tracks.Any(track => track.Location == each.Value.Location));
        foreach (var (lever, place) in accepting.Where(each => levers.FrameOf(each.Value) == frame))
        {
            data.Fault(
                place,
                $"{lever} cannot accept from {signal}, because both are worked from {frame}",
                "Name a lever of another frame. Within one frame, use \"needs\"."
            );
        }

        return accepting.ConvertAll(each => each.Value);
    }

    public static Route? Find(
        Item signal,
        ConfigObject data,
        IReadOnlyList<Route> routes,
        string destination,
        Place place
    )
    {
        var key = Spelling.Key(destination);
        var route = routes.FirstOrDefault(route => Spelling.Key(route.Destination) == key)
            ?? routes.FirstOrDefault(route =>
                Spelling.Key($"{(route.Exit ?? route.Tracks[^1]).Location}/{route.Destination}") == key
            );
        if (route is null)
        {
            data.Fault(
                place,
                $"{signal} has no route to {Spelling.Quote(destination)}",
                Spelling.DidYouMean(destination, routes.Select(each => each.Destination))!
            );
        }

        return route;
    }
}
