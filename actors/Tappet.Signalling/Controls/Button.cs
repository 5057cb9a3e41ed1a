namespace Tappet.Signalling;

/// <summary>A push button. It can always be pressed, and a restart forgets that it was.</summary>
/// <param name="Hold">How long it must be held in before it counts as pressed.</param>
internal sealed record Button(Item Id, TimeSpan Hold)
{
    public static EquipmentKind Kind { get; } =
        new(Kinds.Button) { Shows = ["out", "pressed"], Conditions = ["out", "pressed"] };

    /// <summary>It does nothing unless this is known to hold.</summary>
    public Condition? LiveWhile { get; init; }

    /// <summary>
    /// Adds it to a machine, and gives the condition that it has been held in long enough while it was live.
    /// </summary>
    public Expr Fit(MachineBuilder machine, Expr live)
    {
        var pressed = new Flag(machine.Volatile($"{Id}", Kind.Shows));
        machine.On(new Order(Verbs.Press, Id), already: pressed).Then(pressed.Set);
        machine.On(new Order(Verbs.LetGo, Id), already: !pressed).Then(pressed.Reset);
        machine.Shows(Id, Selection.Of(pressed.Variable));
        return Hold == TimeSpan.Zero ? live & pressed : machine.Timer($"the time to hold {Id}", Hold, pressed & live);
    }
}
