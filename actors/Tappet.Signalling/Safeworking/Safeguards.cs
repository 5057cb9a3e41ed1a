namespace Tappet.Signalling;

/// <summary>
/// The protections that authorities can rely on: blocks, clips, bookings and keys. Relying on one is a claim, which its
/// owner grants only while it is applied, and the owner then refuses to lift it. So it holds across any link.
/// </summary>
internal sealed class Safeguards(Works works)
{
    private readonly Dictionary<Condition.Is, Offered> offered = [];

    public static Condition.Is Blocked(Item item) => new(item, "blocked");

    public static Condition.Is BookedOut(Item item) => new(item, "booked-out");

    public static Condition.Is Clipped(Item points, Lie lie) => new(points, $"clipped {lie.Word()}");

    public static Condition.Is Out(Item key) => new(key, "out");

    public static Condition.Is Made(Item staff) => new(staff, "made");

    /// <param name="lifting">The verb of the order that lifts it.</param>
    /// <param name="remains">When a rule for that order would leave it applied all the same.</param>
    public void Offer(
        Condition.Is what,
        MachineBuilder owner,
        Expr applied,
        string lifting,
        Func<Rule, Expr>? remains = null
    ) => offered.Add(what, new(owner, applied, lifting, remains ?? (_ => Expr.False)));

    public Expr IsApplied(Condition.Is what) => offered[what].Applied;

    public Claim RelyOn(Condition.Is what, MachineBuilder area)
    {
        var safeguard = offered[what];
        var claim = works.Claim(area, safeguard.Owner, $"an authority in {area.Item} needing {what}", "Protection");
        safeguard.Claims.Add((claim, area.Item));
        return claim;
    }

    /// <summary>It comes after all equipment has written the rules that lift things.</summary>
    public void WriteRules()
    {
        foreach (var (what, safeguard) in offered.Where(each => each.Value.Claims.Count > 0))
        {
            foreach (var (claim, _) in safeguard.Claims)
            {
                claim.Answering("note reliance").Then(claim.Becomes(Answer.Queued));
                claim
                    .Answering("secure protection", Answer.Queued)
                    .When(safeguard.Applied)
                    .Then(claim.Becomes(Answer.Granted));
                claim.ReleaseUnless(Expr.False);
            }

            var reliedOn = Expr.Any(
                safeguard.Claims.Select(each =>
                    each.Claim.IsGranted.Means($"an authority in {each.Area} relies on {what}")
                )
            );
            safeguard.Owner.Restrict(
                rule =>
                    rule.Order?.Verb == safeguard.Lifting && rule.Order.Item == what.Item
                        ? !reliedOn | safeguard.Remains(rule).Silently()
                        : Expr.True,
                "an authority relies on it"
            );
        }
    }

    public IEnumerable<Lemma> Lemmas() =>
        from safeguard in offered.Values
        from each in safeguard.Claims
        select new Lemma(
            $"{each.Claim.Name}: granted only while it is applied",
            each.Claim.IsGranted.Implies(safeguard.Applied)
        );

    private sealed record Offered(MachineBuilder Owner, Expr Applied, string Lifting, Func<Rule, Expr> Remains)
    {
        public List<(Claim Claim, Item Area)> Claims { get; } = [];
    }
}
