namespace Tappet.Signalling;

/// <summary>
/// The locking between the levers of one frame that follows from the data without being written in it.
/// </summary>
internal sealed class LeverLocking(Works works, FrameRules frame)
{
    /// <summary>The points levers of this frame stand as the route needs.</summary>
    public Expr Selects(Route route) =>
        Expr.All(
            PointsLevers(route).Select(each => each.Lie == Lie.Reverse ? each.Lever.IsReverse : !each.Lever.IsReverse)
        );

    /// <summary>
    /// Tappet locking: a signal lever needs its points levers set for some route, then locks them both ways,
    /// and locks the levers of routes that share a track with that one.
    /// </summary>
    public IEnumerable<Expr> ByRoutes(LeverRules lever, Lie to)
    {
        var others = frame
            .Levers.Where(other => other != lever)
            .SelectMany(other => other.Routes.Select(route => (Lever: other, Route: route)))
            .ToList();
        Expr Pulled((LeverRules Lever, Route Route) other) => other.Lever.IsReverse & Selects(other.Route).Silently();

        yield return Expr.Any(
            others.Where(other => PointsLevers(other.Route).Any(each => each.Lever == lever)).Select(Pulled)
        );
        if (to == Lie.Reverse && lever.Routes.Any())
        {
            yield return !Expr.Any(lever.Routes.Select(Selects));
            yield return Expr.Any(
                from route in lever.Routes
                from other in others
                where
                    route.Tracks.Intersect(other.Route.Tracks).Any()
                    && !PointsSetting.Clash(route.Points, other.Route.Points)
                select Selects(route).Silently() & Pulled(other)
            );
        }
    }

    /// <summary>
    /// The converse of "needs": this move would take away what another lever, now at work, was given.
    /// </summary>
    public IEnumerable<Expr> ByNeeds(LeverRules lever, Lie to, Stage stage)
    {
        var move = new Condition.Is(lever.Id, to.Word());
        foreach (var other in frame.Levers)
        {
            if (other == lever || other.Needs is not { } needs || !needs.CanBeBrokenBy(move))
            {
                continue;
            }

            var inUse = other.IsEngaged.Means($"{other.Id} is in use");
            var atWork = stage == Stage.Seen ? other.IsReverse | ((!other.IsReverse).Silently() & inUse) : inUse;
            var wouldLoseIt = works.Readings.Might(new Condition.Not(needs), frame.Machine, stage, supposing: move);
            yield return atWork & wouldLoseIt;
        }
    }

    private IEnumerable<(LeverRules Lever, Lie Lie)> PointsLevers(Route route) =>
        from setting in route.Points
        let lever = works.FindOrNull<LeverRules>(works.Find<PointsRules>(setting.Points).WorkedBy)
        where lever?.Frame == frame
        select (lever, setting.Lie);
}
