namespace Tappet.Signalling;

/// <summary>A claim that competes with others for one resource.</summary>
/// <param name="Priority">The lower number wins a tie.</param>
/// <param name="Obstacle">What else keeps it from being given.</param>
internal sealed record Bid(Claim Claim, int Priority, Expr Obstacle)
{
    /// <summary>As a rival: it will be given up when the other is asked for, so it is no reason not to ask.</summary>
    public bool GivesWay { get; init; }
}

/// <summary>
/// An owner's rules for giving a resource to claims that exclude each other. A claim gives way to one of higher
/// priority and waits for one of lower, so when two routes each get part of what they need, exactly one backs off.
/// </summary>
internal static class Arbiter
{
    /// <summary>Writes the rules for one bid, and gives what is in its way.</summary>
    /// <remarks>
    /// That includes every reason for denying it, or a route would ask, be denied and ask again without end.
    /// </remarks>
    /// <param name="won">The answer that it gets on winning.</param>
    public static Expr Decide(Bid bid, IReadOnlyList<Bid> rivals, Item resource, Answer won)
    {
        var claim = bid.Claim;
        Expr HeldBy(IEnumerable<Bid> some) =>
            Expr.Any(some.Select(rival => rival.Claim.IsHeld.Means($"{rival.Claim.Holder} holds {resource}")));
        var taken = HeldBy(rivals);
        var senior = rivals.Where(rival => rival.Priority < bid.Priority).Select(rival => rival.Claim).ToList();
        var seniorWaiting = Expr.Any(
            senior.Select(rival => rival.Answered(Answer.Queued).Means($"{rival.Holder} is waiting for {resource}"))
        );
        var outranked = seniorWaiting | Expr.Any(senior.Select(rival => rival.IsHeld));

        claim
            .Answering("grant", Answer.Free, Answer.Queued)
            .Unless(taken)
            .Unless(bid.Obstacle)
            .Unless(seniorWaiting)
            .Then(claim.Becomes(won));
        claim.Answering("queue").When(taken).Unless(bid.Obstacle).Unless(outranked).Then(claim.Becomes(Answer.Queued));
        claim.Answering("deny").When(bid.Obstacle | outranked).Then(claim.Becomes(Answer.Denied));
        return HeldBy(rivals.Where(rival => !rival.GivesWay || rival.Priority < bid.Priority))
            | seniorWaiting
            | bid.Obstacle;
    }

    public static Lemma Exclusive(Bid bid, IEnumerable<Bid> rivals) =>
        new(
            $"{bid.Claim.Name}: no rival holds it too",
            bid.Claim.IsHeld.Implies(!Expr.Any(rivals.Select(rival => rival.Claim.IsHeld)))
        );
}
