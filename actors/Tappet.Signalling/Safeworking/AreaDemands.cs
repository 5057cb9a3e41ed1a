namespace Tappet.Signalling;

/// <summary>Something that authorities of some kinds need wherever a condition on their limits holds.</summary>
/// <param name="Needs">Null if nothing can meet it.</param>
/// <param name="Lack">Says what is wrong while it is not met.</param>
internal sealed record Demand(
    IReadOnlyList<AuthorityRule> Rules,
    Item Track,
    Func<Authority, Expr> Where,
    Condition? Needs,
    string Lack
)
{
    public Expr AppliesTo(Authority authority) => authority.IsOf(Rules) & Where(authority);
}

/// <summary>Works out from an area's rules and tracks all that its authorities can need.</summary>
internal sealed class AreaDemands(Area area, Scheme scheme, Topology topology)
{
    private readonly WaysIn waysIn = new(scheme, topology);
    private readonly List<AuthorityRule> locking = [.. area.Rules.Where(rule => rule.Locks)];

    public IEnumerable<Demand> All()
    {
        var tracks = area.Tracks.Select(id => topology[id]);
        return WhateverTheLimits().Concat(tracks.SelectMany(track => WaysInClosed(track).Concat(PointsClipped(track))));
    }

    private IEnumerable<Demand> WhateverTheLimits()
    {
        var rulesByNeed = locking
            .SelectMany(rule => rule.AlsoNeeds.Select(needs => (needs, rule)))
            .GroupBy(each => each.needs, each => each.rule);
        foreach (var rules in rulesByNeed)
        {
            yield return new(
                [.. rules],
                area.Tracks[0],
                authority => !authority.IsEnded,
                rules.Key,
                $"it needs {rules.Key}"
            );
        }
    }

    private IEnumerable<Demand> WaysInClosed(Track track)
    {
        foreach (var end in track.Ends)
        {
            // The ways in by one end share this delegate, which is how their demands are later merged.
            Func<Authority, Expr> beginsHere = authority => authority.BeginsAt(end);
            foreach (var way in waysIn.By(end))
            {
                var closures = locking.Select(rule => (Rule: rule, Needs: waysIn.Closure(way, rule)));
                foreach (var alike in closures.GroupBy(each => $"{each.Needs}"))
                {
                    var needs = alike.First().Needs;
                    string lack = needs is null
                        ? $"{way} is open, and nothing that is allowed here can close it"
                        : $"{way} is open: it needs {needs}";
                    yield return new([.. alike.Select(each => each.Rule)], track.Id, beginsHere, needs, lack);
                }
            }
        }
    }

    private IEnumerable<Demand> PointsClipped(Track track)
    {
        var forATrain = locking.FindAll(rule => rule.IsForATrain);
        if (forATrain.Count == 0)
        {
            yield break;
        }

        foreach (var points in track.Points)
        {
            var clipped = new Condition.Any([
                Safeguards.Clipped(points, Lie.Normal),
                Safeguards.Clipped(points, Lie.Reverse),
            ]);
            yield return new(
                forATrain,
                track.Id,
                authority => authority.Includes(track.Id),
                clipped,
                $"{points} are not clipped"
            );
        }
    }
}
