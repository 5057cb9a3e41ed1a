namespace Tappet.TestSupport;

/// <summary>
/// Lists all that is locked, out, on or in force, in railway terms. No line names a claim or a stored variable, so a
/// list that was made under one version of the rules can be checked under any later one. Do not reword the lines.
/// </summary>
internal static class Holdings
{
    /// <summary>
    /// The kinds of item that hold something unless they show their first state, such as a key that is in.
    /// </summary>
    private static readonly HashSet<string> HoldingKinds =
    [
        Kinds.Authority,
        Kinds.Blocking,
        Kinds.Hold,
        Kinds.Key,
        Kinds.Latch,
        Kinds.Lever,
        Kinds.Release,
        Kinds.Section,
        Kinds.Staff,
        Kinds.Track,
        Kinds.Worksite,
    ];

    public static SortedSet<string> Of(RestartedRailway railway)
    {
        var notes = railway.Notes.Select(note => $"{note.Item.Path} is noted for {note.Text}");
        return new(
            [.. Locks(railway), .. Shown(railway), .. Conditions(railway), .. notes, .. InTheField(railway)],
            StringComparer.Ordinal
        );
    }

    /// <summary>The line for a lock on anything but points, whose lines also give the lie.</summary>
    public static string Lock(Item owner, Item holder) => $"{owner.Path} is held by {holder.Path}";

    /// <summary>The equipment that grants a claim, and the equipment that asks for it.</summary>
    public static (Item Owner, Item Holder) EndsOf(Claim claim, Network network)
    {
        Item ReaderOf(Expr expr) => network.Machines[expr.Variables().First().Actor].Item;
        return (ReaderOf(claim.IsHeld), ReaderOf(claim.IsRequested));
    }

    /// <summary>
    /// What each owner says that it has given. The holder is a signal and not a route, since routes may share a claim.
    /// </summary>
    private static IEnumerable<string> Locks(RestartedRailway railway)
    {
        var works = railway.Interlocking.Works;
        foreach (var claim in works.Claims.Where(claim => railway.Holds(claim.IsHeld)))
        {
            var (owner, holder) = EndsOf(claim, railway.Interlocking.Network);
            if (works.FindOrNull<PointsRules>(owner) is { } points)
            {
                var lie = railway.Holds(points.IsDriven(Lie.Normal)) ? Lie.Normal : Lie.Reverse;
                yield return $"{owner.Path} is held {lie.Word()} by {holder.Path}";
            }
            else
            {
                yield return Lock(owner, holder);
            }
        }
    }

    private static IEnumerable<string> Shown(RestartedRailway railway)
    {
        var outputs = railway.Interlocking.Network.Machines.SelectMany(machine => machine.Outputs);
        foreach (var (item, selection, _) in outputs.Where(output => output.IsShown))
        {
            byte value = selection.Cases.FirstOrDefault(each => railway.Holds(each.When)).Value;
            if (item.Kind == Kinds.Route && value > 0)
            {
                // New rules may rightly take a set route back to setting, to get a lock that the old did not want.
                yield return $"{item.Path} is not free";
            }
            else if (item.Kind == Kinds.Switch || (HoldingKinds.Contains(item.Kind) && value > 0))
            {
                yield return $"{item.Path} is {selection.Values[value]}";
            }
        }
    }

    /// <summary>Protection that has no indication of its own, or whose indication depends on the field.</summary>
    private static IEnumerable<string> Conditions(RestartedRailway railway)
    {
        var scheme = railway.Interlocking.Scheme;
        var signals = scheme.Signals.Where(signal => signal.Kind != SignalKind.Limit);
        Condition.Is[] conditions =
        [
            .. scheme.Crossings.Select(crossing => new Condition.Is(crossing.Id, "active")),
            .. scheme.Points.Select(points => new Condition.Is(points.Id, "clipped")),
            .. scheme.Points.Select(points => Safeguards.BookedOut(points.Id)),
            .. signals.Select(signal => Safeguards.BookedOut(signal.Id)),
        ];
        return conditions
            .Where(condition => railway.Holds(railway.Interlocking.Works.Readings.Truth(condition)))
            .Select(condition => $"{condition.Item.Path} is {condition.State}");
    }

    private static IEnumerable<string> InTheField(RestartedRailway railway)
    {
        var trains =
            from train in railway.Field.Traffic.Trains
            from way in train.Ways
            select $"train {train.Name} is on {way.Track.Path}";
        var blades =
            from points in railway.Interlocking.Scheme.Points
            where railway.Field.Lineside.BladesOf(points.Id) == Blades.Reverse
            select $"{points.Id.Path} lies reverse";
        return trains.Concat(blades);
    }
}
