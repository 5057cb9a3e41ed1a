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
    private readonly List<(HoconField Entry, Item? Lever)> otherLevers = [];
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

        readsTo = data.UnorderedTexts("reads-to");
        foreach (var field in data.Table("other-levers"))
        {
            var lever = data.AsText(field.Value, field.Key) is { } name ? data.Find(Kinds.Lever, name) : null;
            otherLevers.Add((field, lever));
        }

        acceptors = data.Mentions("accepted-by", Kinds.Lever);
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

        var kept = readsTo.Select(name => Find(signal, data, derived, name)).ToList();
        return kept.Count == 0 || kept.Contains(null) ? null : [.. derived.Where(kept.Contains)];
    }

    /// <summary>Gives each route the lever or box that sets it and the levers that accept it.</summary>
    /// <param name="rowOf">The row that a route was written in, if any.</param>
    public List<Route> Apply(IReadOnlyList<Route> routes, bool isAutomatic, Func<Route, WrittenRoute?> rowOf)
    {
        var ownLevers = OwnLevers(routes, rowOf);
        List<Route> controlled = [];
        foreach (var route in routes)
        {
            var (control, place) = isAutomatic ? (null, data.Place) : ControlOf(route, rowOf(route), ownLevers);
            if (control?.Kind == Kinds.Lever)
            {
                data.Draft.Levers.Assign(control, ControlledBy.Works, signal, place);
            }

            controlled.Add(route with { WorkedBy = control, AcceptedBy = Acceptors(route, control) });
        }

        var accepting = controlled.SelectMany(route => route.AcceptedBy).ToHashSet();
        foreach (var (lever, place) in acceptors.Where(each => !accepting.Contains(each.Value)))
        {
            data.Fault(
                place,
                $"{lever} would accept nothing, because no route of {signal} runs onto a track of {lever.Location}",
                "Name a lever of the location that the signal leads into."
            );
        }

        return controlled;
    }

    /// <summary>The levers that <c>other-levers</c> gives to single routes.</summary>
    private Dictionary<Item, (Item? Lever, Place Place)> OwnLevers(
        IReadOnlyList<Route> routes,
        Func<Route, WrittenRoute?> rowOf
    )
    {
        Dictionary<Item, (Item? Lever, Place Place)> own = [];
        foreach (var (entry, lever) in otherLevers)
        {
            if (Find(signal, data, routes, entry) is not { } route)
            {
                continue;
            }

            var rowHasLever = rowOf(route)?.Data.Has("lever") == true;
            if (rowHasLever || !own.TryAdd(route.Id, (lever, entry.Value.Place)))
            {
                data.Fault(entry.Place, $"{route.Id} already has a lever of its own", "Remove one of them.");
            }
        }

        return own;
    }

    private (Item? Control, Place Place) ControlOf(
        Route route,
        WrittenRoute? row,
        Dictionary<Item, (Item? Lever, Place Place)> ownLevers
    )
    {
        if (row is not null && row.Data.Has("lever"))
        {
            return (row.Lever, row.Data.PlaceOf("lever"));
        }

        return ownLevers.TryGetValue(route.Id, out var own) ? own : (ControlledBy.Read(data), data.PlaceOf("lever"));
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

        return accepting.Values();
    }

    /// <summary>The route to the destination that is the key of a field.</summary>
    public static Route? Find(Item signal, ConfigObject data, IReadOnlyList<Route> routes, HoconField field)
    {
        var route = Find(signal, data, routes, field.Key, field.Place);
        data.Draft.Readings.Accept(field, other => RouteTo(other, routes) == route);
        return route;
    }

    private static Route? Find(Item signal, ConfigObject data, IReadOnlyList<Route> routes, HoconText destination)
    {
        var route = Find(signal, data, routes, destination.Text, destination.Place);
        data.Draft.Readings.Accept(destination, other => RouteTo(other, routes) == route);
        return route;
    }

    private static Route? RouteTo(string destination, IReadOnlyList<Route> routes)
    {
        static string Qualified(Route route) => $"{(route.Exit ?? route.Tracks[^1]).Location}/{route.Destination}";

        var key = Spelling.Key(destination);
        return routes.FirstOrDefault(each => Spelling.Key(each.Destination) == key)
            ?? routes.FirstOrDefault(each => Spelling.Key(Qualified(each)) == key);
    }

    private static Route? Find(
        Item signal,
        ConfigObject data,
        IReadOnlyList<Route> routes,
        string destination,
        Place place
    )
    {
        var route = RouteTo(destination, routes);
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
