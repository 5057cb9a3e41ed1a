namespace Tappet.Signalling;

/// <summary>
/// A level crossing. The routes that hold it tell it which way trains are coming, so it warns of a train
/// that is approaching and not of one that is going away.
/// </summary>
internal sealed class CrossingRules : Equipment
{
    private readonly Crossing crossing;
    private readonly Choice<Booms> booms;
    private readonly Flag lowered;
    private readonly List<(Requirement Requirement, Expr TrainNear)> routes = [];

    public CrossingRules(Works works, Crossing crossing)
        : base(works, crossing.Id)
    {
        this.crossing = crossing;
        booms = Machine.Input<Booms>(Id);
        lowered = Machine.Stored("boom drive", "BoomsDriven", "up", "down");
        works.Readings.Define(Id, "closed", () => Reading.Plain(Machine, Closed.Means($"{Id} is closed", $"{Id} is not closed")));
        works.Readings.Define(Id, "idle", () => Reading.Plain(Machine, Idle.Means($"{Id} is idle", $"{Id} is not idle")));
    }

    public IReadOnlyList<Item> Tracks => crossing.Tracks;

    private Expr Closed => lowered & booms.Is(Booms.Down);

    private Expr Idle => !Needed & booms.Is(Booms.Up);

    private Expr Needed =>
        booms.Is(Booms.Failed) | Occupied(crossing.Tracks) | Expr.Any(routes.Select(route => route.Requirement.Claim.IsHeld & route.TrainNear));

    public Requirement ClaimFor(Route route, MachineBuilder signal, IEnumerable<Item> strikeIn)
    {
        var requirement = new Requirement(Works.Claim(signal, Machine, $"{route.Id}"), signal, Machine, Expr.True);
        routes.Add((requirement, Occupied(strikeIn)));
        return requirement;
    }

    public override void WriteRules()
    {
        var needed = Needed;
        var lightsSeen = Machine.Timer("the time for lights alone", crossing.LightsFirst, needed);
        var warned = Machine.Timer("the warning time", crossing.Warning, needed);

        Machine.Rule("lower booms").When(lightsSeen).Then(lowered.Set);
        Machine.Rule("raise booms").Unless(needed).Then(lowered.Reset);
        foreach (var (requirement, trainNear) in routes)
        {
            var claim = requirement.Claim;
            requirement.UnavailableWhile(Expr.False);
            claim.Answering("reserve").Then(claim.Becomes(Answer.Reserved));
            claim.Answering("grant", Answer.Reserved).When(!trainNear | (warned & Closed)).Then(claim.Becomes(Answer.Granted));
            claim.ReleaseUnless(Expr.False);
        }

        Machine.Output(Id, Selection.Of((lowered, CrossingDrive.Lower), (needed, CrossingDrive.Warn), (Expr.True, CrossingDrive.Off)), OutputUse.Driven);
        Machine.Shows(Id, Selection.Of((Closed, CrossingState.Closed), (!Idle, CrossingState.Warning)));
    }

    /// <summary>A warning is a matter of time, which simulation checks. Its locks have only the handshake's own lemmas.</summary>
    public override IEnumerable<Lemma> Lemmas() => [];

    private Expr Occupied(IEnumerable<Item> tracks) => Expr.Any(tracks.Select(track => Machine.Input<Occupancy>(track).Is(Occupancy.Occupied)));
}
