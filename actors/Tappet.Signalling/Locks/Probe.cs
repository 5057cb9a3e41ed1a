namespace Tappet.Signalling;

/// <summary>
/// Asks a track whether it is clear. An indication may be any age, but a probe is a handshake,
/// so its answer was true at some moment after the question was put. That is what lets it permit something.
/// </summary>
internal sealed class Probe(Claim claim, Indication clear)
{
    public Claim Claim { get; } = claim;

    /// <summary>It can be asked, and by hearsay the answer will be yes.</summary>
    public Expr IsWorthAsking => Claim.IsIdle & clear.Yes;

    public Assignment Ask => Claim.Request;

    public Expr FoundClear => Claim.HeardGranted;

    public Expr FoundOccupied => Claim.IsRequested & Claim.Heard(Answer.Denied);

    /// <summary>For lemmas: the track has said that it is clear, whether or not that has been heard.</summary>
    public Expr SaidClear => Claim.IsRequested & Claim.IsGranted;
}
