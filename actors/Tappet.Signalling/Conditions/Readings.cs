namespace Tappet.Signalling;

/// <summary>When an atom may be true and when it may be false. Both hold while it is changing.</summary>
internal readonly record struct Doubt(Expr MayBe, Expr MayNotBe)
{
    public Doubt Opposite => new(MayNotBe, MayBe);

    public static Doubt None(Expr so) => new(so, !so);

    public Expr For(bool holds) => holds ? MayBe : MayNotBe;
}

/// <summary>How an atom of a condition is read by the machine that owns its item.</summary>
/// <param name="Seen">As a signaller sees it. This locks levers and lights lamps.</param>
/// <param name="Settled">Allowing for all that is still under way. This holds back what a lever does.</param>
/// <param name="Truth">As it really is, for invariants.</param>
internal sealed record Reading(MachineBuilder Owner, Doubt Seen, Doubt Settled, Expr Truth)
{
    public Reading Opposite => new(Owner, Seen.Opposite, Settled.Opposite, !Truth);

    public static Reading Plain(MachineBuilder owner, Expr so, Expr? truth = null) =>
        new(owner, Doubt.None(so), Doubt.None(so), truth ?? so);
}

internal enum Stage
{
    Seen,
    Settled,
}

/// <summary>
/// Turns conditions into expressions for any machine. What belongs to another machine is hearsay, so the only
/// question that can be asked is whether a condition might hold: silence answers yes, and hearsay can only restrict.
/// </summary>
internal sealed class Readings
{
    private const string Heard = "heard";

    private readonly Dictionary<Item, MachineBuilder> boxes = [];
    private readonly Dictionary<Condition.Is, Func<Reading>> readings = [];
    private readonly Dictionary<(MachineBuilder, Condition.Is, bool), Indication> heard = [];

    /// <param name="reading">It is called late, once every machine has declared its variables.</param>
    public void Define(Item item, string state, Func<Reading> reading) => readings.Add(new(item, state), reading);

    public void Define(Item item, string state, string opposite, Func<Reading> reading)
    {
        Define(item, state, reading);
        Define(item, opposite, () => reading().Opposite);
    }

    /// <summary>Whether a box is heard is not hearsay: each reader knows it for itself.</summary>
    public void DefineSilence(MachineBuilder box) => boxes.Add(box.Item, box);

    public Expr Truth(Condition condition) => condition.Translate(Truth);

    /// <param name="supposing">An atom to take as true, for asking what a move would do.</param>
    public Expr Might(
        Condition? condition,
        MachineBuilder reader,
        Stage stage = Stage.Seen,
        Condition.Is? supposing = null
    ) =>
        condition?.Translate(
            (atom, holds) =>
                atom.Item == supposing?.Item ? Expr.Of((atom == supposing) == holds) : Might(atom, holds, reader, stage)
        )
        ?? Expr.False;

    public Expr Surely(Condition? condition, MachineBuilder reader) =>
        condition is null ? Expr.False : !Might(new Condition.Not(condition), reader);

    private Expr Truth(Condition.Is atom, bool holds)
    {
        if (boxes.ContainsKey(atom.Item))
        {
            return Expr.Of(holds == (atom.State == Heard));
        }

        var truth = readings[atom]().Truth;
        return holds ? truth : !truth;
    }

    private Expr IsHeard(MachineBuilder box, MachineBuilder reader)
    {
        if (box == reader)
        {
            return Expr.True;
        }

        var word = Hear(reader, box, new(box.Item, Heard), holds: true, Expr.True);
        return word.Yes.Means($"{box.Item} is heard", $"nothing is heard from {box.Item}");
    }

    private Expr Might(Condition.Is atom, bool holds, MachineBuilder reader, Stage stage)
    {
        if (boxes.TryGetValue(atom.Item, out var box))
        {
            var isHeard = IsHeard(box, reader);
            return holds == (atom.State == Heard) ? isHeard : !isHeard;
        }

        var reading = readings[atom]();
        if (reading.Owner == reader)
        {
            return (stage == Stage.Seen ? reading.Seen : reading.Settled).For(holds);
        }

        return !Hear(reader, reading.Owner, atom, holds, reading.Seen.For(holds)).No;
    }

    private Indication Hear(MachineBuilder reader, MachineBuilder owner, Condition.Is atom, bool holds, Expr said)
    {
        if (!heard.TryGetValue((reader, atom, holds), out var indication))
        {
            indication = reader.Hears(owner, $"whether {atom} may be {(holds ? "so" : "not so")}", said);
            heard[(reader, atom, holds)] = indication;
        }

        return indication;
    }
}
