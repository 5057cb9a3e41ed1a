namespace Tappet.Signalling;

/// <summary>One thing that a route needs from another actor: a lock, and the hearsay that goes with it.</summary>
internal sealed class Requirement
{
    private readonly MachineBuilder signal;
    private readonly MachineBuilder owner;
    private Indication? available;

    /// <param name="sound">What physics can take away even while the lock is held, such as point detection.</param>
    public Requirement(Claim claim, MachineBuilder signal, MachineBuilder owner, Expr sound)
    {
        Claim = claim;
        this.signal = signal;
        this.owner = owner;
        Sound = sound;
    }

    public Claim Claim { get; }

    public Expr Sound { get; }

    /// <summary>
    /// By hearsay the lock would be given. This saves asking in vain, and is where refusals get their words.
    /// </summary>
    public Expr Available =>
        available?.Yes ?? throw new InvalidOperationException($"{owner.Item} has not yet written its rules.");

    public void UnavailableWhile(Expr obstacle) =>
        available = signal.Hears(owner, $"being free for the {Claim.Name}", !obstacle);
}
