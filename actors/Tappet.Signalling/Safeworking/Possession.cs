namespace Tappet.Signalling;

/// <summary>
/// An area's lock on one track. Once it is asked for no further route gets the track, and it is granted when the last
/// has left. So whatever protection the local rules allow, no signal can be cleared into an authority's limits.
/// </summary>
internal sealed class Possession
{
    private readonly MachineBuilder track;
    private readonly Expr occupied;
    private readonly Flag vouched;
    private readonly Indication empty;

    public Possession(Works works, MachineBuilder area, MachineBuilder track, Expr occupied)
    {
        this.track = track;
        this.occupied = occupied;
        Claim = works.Claim(area, track, $"an authority in {area.Item}", "Possession");
        vouched = track.Stored("the word that it is clear", "ClearConfirmed", "not given", "given");
        empty = area.Hears(track, "being empty", !occupied | vouched);
        IsEmpty = !works.World.Occupied(track.Item);
    }

    public Claim Claim { get; }

    /// <summary>At the track: no further route may have it.</summary>
    public Expr IsSought => (!Claim.Answered(Answer.Free)).Means($"{track.Item} is held for {Claim.Holder}");

    /// <summary>At the area: why it cannot yet be part of an authority in force.</summary>
    public Expr Obstacle =>
        (!Claim.IsRequested | !Claim.Heard(Answer.Reserved, Answer.Granted)).Means(
            $"{track.Item} is still held by a route, or is not heard from"
        )
        | (Claim.Heard(Answer.Reserved) | (Claim.Heard(Answer.Granted) & !empty.Yes)).Means(
            $"{track.Item} reads occupied, and has not been confirmed clear"
        );

    private Expr IsEmpty { get; }

    /// <param name="routed">A route holds the track.</param>
    public void WriteRules(Expr routed)
    {
        Claim.Answering("note possession").Then(Claim.Becomes(Answer.Queued));
        Claim.Answering("lock for possession", Answer.Queued).Unless(routed).Then(Claim.Becomes(Answer.Reserved));
        Claim
            .Answering("grant possession", Answer.Reserved)
            .When(!occupied | vouched)
            .Then(Claim.Becomes(Answer.Granted));
        track.Rule("release", Claim.Holder).When(Claim.Unwanted).Then(Claim.Becomes(Answer.Free), vouched.Reset);

        track
            .On(new Order(Verbs.Confirm, track.Item, "clear"), already: !occupied | vouched)
            .Unless(!Claim.IsHeld, $"no authority holds {track.Item}")
            .Given(new Premise(Confirmations.TrackClear, IsEmpty))
            .Then(vouched.Set);
        track.Rule("forget word that it is clear").Unless(occupied).Then(vouched.Reset);
    }

    public IEnumerable<Lemma> Lemmas(Expr routed)
    {
        yield return new($"{Claim.Name}: no route holds it too", Claim.IsHeld.Implies(!routed));
        yield return new($"{Claim.Name}: confirmed clear only while held", vouched.On.Implies(Claim.IsHeld));
        yield return new($"{Claim.Name}: no train is on it", (Claim.IsGranted | vouched).Implies(IsEmpty));
    }
}
