namespace Tappet.Signalling;

/// <summary>
/// Builds the machine for one piece of equipment. Equipment refers to other equipment, so it is built in
/// three passes: the constructor declares its own variables, then all connect, then all write their rules.
/// </summary>
internal abstract class Equipment(Works works, Item id)
{
    public MachineBuilder Machine { get; } = works.Network.Add(id);

    public Item Id => Machine.Item;

    protected Works Works { get; } = works;

    /// <summary>Makes its claims on other equipment.</summary>
    public virtual void Connect() { }

    public abstract void WriteRules();

    /// <summary>Why its rules are safe, as candidates for the prover.</summary>
    public abstract IEnumerable<Lemma> Lemmas();

    /// <summary>
    /// What it is for. An interlocking that allows nothing is safe, so each of these must be shown to be possible.
    /// </summary>
    public virtual IEnumerable<Purpose> Purposes() => [];
}

/// <summary>Something that people must be able to do.</summary>
/// <param name="Steps">The conditions that doing it brings about, one after another.</param>
internal sealed record Purpose(Item Item, params Expr[] Steps);
