namespace Tappet.Signalling;

/// <summary>
/// The authorities of one area. A request locks the tracks inside its limits, and relies on each protection of a way in
/// as that is applied. It can be issued once all those locks are held, and keeps them until it is given up.
/// </summary>
internal sealed class AreaRules : Equipment
{
    private readonly Area area;
    private readonly List<string> confirmations;
    private readonly Dictionary<Item, Possession> possessions = [];
    private readonly Dictionary<Condition.Is, Claim> reliances = [];

    public AreaRules(Works works, Area area)
        : base(works, area.Id)
    {
        this.area = area;
        Demands = [.. new AreaDemands(area, works.Scheme, works.Topology).All()];
        var closing = Demands
            .SelectMany(demand => demand.Needs?.Atoms() ?? [])
            .Where(atom => atom.Item.Kind == Confirmations.Kind)
            .Select(atom => atom.Item.Name);
        confirmations =
        [
            .. closing.Concat(area.Rules.SelectMany(rule => rule.Confirm.Concat(rule.ConfirmToEnd))).Distinct(),
        ];
        Authorities =
        [
            .. Enumerable.Range(1, area.Capacity).Select(number => new Authority(Machine, area, number, confirmations)),
        ];
    }

    public static EquipmentKind Kind { get; } = new(Kinds.Area);

    /// <summary>Shows how the authorities over one track stand. It has the name of that track.</summary>
    public static EquipmentKind WorksiteKind { get; } =
        new(Kinds.Worksite) { Shows = ["none", "requested", "in-force"] };

    public IReadOnlyList<Item> Tracks => area.Tracks;

    public IReadOnlyList<Authority> Authorities { get; }

    public IReadOnlyList<Demand> Demands { get; }

    /// <summary>A demand is met, given what it takes for a protection to count.</summary>
    public static Expr IsMet(Demand demand, Authority authority, Func<Condition.Is, Expr> counts) =>
        demand.Needs?.Translate(
            (atom, _) => atom.Item.Kind == Confirmations.Kind ? authority.Confirmed(atom.Item.Name) : counts(atom)
        )
        ?? Expr.False;

    public override void Connect()
    {
        foreach (var track in area.Tracks)
        {
            possessions[track] = Works.Find<TrackRules>(track).PossessionFor(Machine);
        }

        foreach (var atom in Demands.SelectMany(Protections).Distinct())
        {
            reliances[atom] = Works.Safeguards.RelyOn(atom, Machine);
        }
    }

    public override void WriteRules()
    {
        foreach (var authority in Authorities)
        {
            WriteRequesting(authority);
            WriteIssuing(authority);
            WriteEnding(authority);
        }

        foreach (var (track, possession) in possessions)
        {
            WritePossession(track, possession);
        }

        var demandsByProtection = Demands
            .SelectMany(demand => Protections(demand).Select(atom => (atom, demand)))
            .GroupBy(each => each.atom, each => each.demand);
        foreach (var demands in demandsByProtection)
        {
            WriteReliance(demands.Key, demands);
        }

        WriteIssuers();
    }

    public override IEnumerable<Lemma> Lemmas()
    {
        static Expr Holds(Claim claim) => claim.IsRequested & claim.IsGranted;
        foreach (var authority in Authorities)
        {
            foreach (var (track, possession) in possessions)
            {
                yield return new(
                    $"{authority.Id.Path}: holds {track}",
                    (authority.IsInForce & authority.Locks & authority.Includes(track)).Implies(Holds(possession.Claim))
                );
            }

            foreach (var demand in Demands)
            {
                yield return new(
                    $"{authority.Id.Path}: never that {demand.Lack}",
                    (authority.IsInForce & demand.AppliesTo(authority)).Implies(
                        IsMet(demand, authority, atom => Holds(reliances[atom]))
                    )
                );
            }
        }
    }

    /// <summary>
    /// Each kind can be issued, over the first track that has a way in and on which the rules allow that.
    /// </summary>
    public override IEnumerable<Purpose> Purposes() =>
        from rule in area.Rules
        let first = Authorities[0]
        let demands = Demands.Where(demand => demand.Rules.Contains(rule)).ToLookup(demand => demand.Track)
        let track = area
            .Tracks.OrderBy(each => demands[each].Any(demand => demand.Needs is null))
            .ThenBy(each => !demands[each].Any())
            .ThenBy(each => demands[each].Count())
            .First()
        select new Purpose(
            new(Id.Location, Kinds.Authority, $"{rule.Word} in {Id.Name}"),
            first.IsOf(rule) & first.Includes(track) & first.IsInForce,
            first.IsEnded
        );

    private static IEnumerable<Condition.Is> Protections(Demand demand) =>
        (demand.Needs?.Atoms() ?? []).Where(atom => atom.Item.Kind != Confirmations.Kind).Distinct();

    private void WritePossession(Item track, Possession possession)
    {
        HoldWhile(possession.Claim, Expr.Any(Authorities.Select(each => each.Locks & each.Includes(track))));

        var inForce = Expr.Any(Authorities.Select(each => each.Includes(track) & each.IsInForce));
        var requested = Expr.Any(Authorities.Select(each => each.Includes(track) & each.IsRequested));
        var worksite = new Item(track.Location, Kinds.Worksite, track.Name);
        Machine.Shows(worksite, new(WorksiteKind.Shows, [(inForce, 2), (requested, 1)]));
    }

    private void WriteReliance(Condition.Is protection, IEnumerable<Demand> demands)
    {
        // Many ways in share one end of a track, and the proof pays for each term.
        var merged = demands
            .GroupBy(demand => demand.Where)
            .Select(alike => alike.First() with { Rules = [.. alike.SelectMany(demand => demand.Rules)] })
            .ToList();
        var needed = Authorities.SelectMany(authority => merged.Select(demand => demand.AppliesTo(authority)));
        HoldWhile(reliances[protection], Expr.Any(needed));
    }

    private void HoldWhile(Claim claim, Expr needed)
    {
        Machine.Rule("ask for authority's lock", claim.Name).When(needed).When(claim.IsIdle).Then(claim.Request);
        claim.WithdrawWhen("give up authority's lock", !needed);
    }

    private void WriteRequesting(Authority authority)
    {
        var docket = authority.Docket;
        foreach (var rule in area.Rules)
        {
            Machine
                .On(new Order(Verbs.Request, Id, rule.Word))
                .Opening(docket)
                .Unless(!authority.IsEnded, "that number is in use")
                .Then(authority.Request(rule));
        }

        foreach (var track in area.Tracks)
        {
            Machine
                .On(new Order(Verbs.Add, Id, track.Path))
                .For(docket)
                .Unless(!authority.IsRequested, "its limits are fixed")
                .Then(authority.Widen(track));
        }

        foreach (string name in confirmations)
        {
            // A report that a train has arrived means nothing before it has set out.
            bool toEnd = area.Rules.Any(rule => rule.ConfirmToEnd.Contains(name));
            Machine
                .On(new Order(Verbs.Confirm, Id, name))
                .For(docket)
                .Unless(toEnd ? !authority.IsInForce : authority.IsEnded, "it is not in force")
                .Then(authority.Confirmed(name).Set);
        }
    }

    private void WriteIssuing(Authority authority)
    {
        var others = Authorities.Where(other => other != authority).ToList();
        var unconfirmed = area.Rules.SelectMany(rule =>
            rule.Confirm.Select(name => authority.IsOf(rule).Silently() & Unconfirmed(authority, name))
        );
        var second = area
            .Rules.Where(rule => rule.IsOneAtATime)
            .Select(rule =>
                (authority.IsOf(rule) & Expr.Any(others.Select(other => other.IsInForce & other.IsOf(rule)))).Means(
                    $"another {rule.Word} authority is in force"
                )
            );
        var shared = others.Select(other =>
            (
                authority.Locks
                & other.Locks
                & other.IsInForce
                & (authority.IsForATrain | other.IsForATrain)
                & Expr.Any(area.Tracks.Select(track => authority.Includes(track) & other.Includes(track)))
            ).Means("it overlaps another authority, and a train must have the line to itself")
        );

        const string Heading = "it cannot be issued";
        Machine
            .On(new Order(Verbs.Issue, Id))
            .For(authority.Docket)
            .Unless(authority.IsEnded)
            .Unless(!Expr.Any(area.Tracks.Select(track => authority.Includes(track).On)), "its limits enclose no track")
            .UnlessAny(
                Demands.Select(demand =>
                    demand.AppliesTo(authority).Silently()
                    & (!IsMet(demand, authority, atom => reliances[atom].HeardGranted)).Means(demand.Lack)
                ),
                Heading
            )
            .UnlessAny(
                possessions.Select(each =>
                    (authority.Locks & authority.Includes(each.Key)).Silently() & each.Value.Obstacle
                ),
                Heading
            )
            .UnlessAny(unconfirmed.Concat(second).Concat(shared), Heading)
            .Then(authority.Issue);
    }

    private void WriteEnding(Authority authority)
    {
        // What an earlier train left behind is no sign of this one, so the condition must come about after the issue.
        foreach (var rule in area.Rules.Where(rule => rule.EndsBy is not null))
        {
            Machine
                .Rule("await its end", $"{rule.Word} as {authority.Id}")
                .When(authority.IsInForce & authority.IsOf(rule))
                .Unless(Works.Readings.Might(rule.EndsBy, Machine))
                .Then(authority.Await);
        }

        var unreported = area.Rules.SelectMany(rule =>
            rule.ConfirmToEnd.Select(name =>
                (
                    authority.IsInForce
                    & authority.IsOf(rule)
                    & !(authority.IsAwaited & Works.Readings.Surely(rule.EndsBy, Machine))
                ).Silently() & Unconfirmed(authority, name)
            )
        );
        Machine
            .On(new Order(Verbs.GiveUp, Id))
            .For(authority.Docket)
            .UnlessAny(unreported, "it cannot be given up")
            .Then(authority.End);

        var overdue = Expr.False;
        foreach (var rule in area.Rules)
        {
            if (rule.Lasts is { } allowed)
            {
                var inForce = authority.IsInForce & authority.IsOf(rule);
                overdue |= Machine.Timer($"the time allowed for {rule.Word} as {authority.Id}", allowed, inForce);
            }
        }

        Machine.Shows(
            authority.Id,
            new(Authority.States, [(overdue, 3), (authority.IsInForce, 2), (authority.IsRequested, 1)])
        );
    }

    private static Expr Unconfirmed(Authority authority, string name) =>
        authority.Confirmed(name).Off.Means($"{name} has not been confirmed");

    private void WriteIssuers()
    {
        static bool IsIssuers(Order order) => order.Verb is Verbs.Request or Verbs.Issue;
        foreach (var (place, condition) in area.Issuers)
        {
            var outOfControl = condition is null
                ? Expr.False
                : (!Works.Readings.Surely(condition, Machine)).Causes(
                    $"{place} does not have control of {Id} at present"
                );
            Machine.AlsoFrom(place, !outOfControl, IsIssuers);
        }

        string issuers = string.Join(" or ", area.Issuers.Select(each => each.Location));
        var requests = area.Rules.Select(rule => new Order(Verbs.Request, Id, rule.Word));
        foreach (var order in requests.Append(new Order(Verbs.Issue, Id)))
        {
            foreach (string place in area.Strangers)
            {
                Machine
                    .On(order with { From = place })
                    .Unless(Expr.True, $"authorities in {Id} are issued by {issuers}, not {place}")
                    .Then();
            }
        }
    }
}
