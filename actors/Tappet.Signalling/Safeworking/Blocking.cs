namespace Tappet.Signalling;

/// <summary>
/// Blocking facilities. Several people can block the same thing, and it stays blocked until each has lifted their own.
/// </summary>
internal static class Blocking
{
    public const string Signaller = "signaller";

    private const int MostHolders = 3;

    public static EquipmentKind Kind { get; } = new(Kinds.Blocking) { Shows = ["off", "on"] };

    /// <summary>Gives the condition that a signal or indicator is blocked or booked out.</summary>
    public static Expr FitToSignal(Works works, MachineBuilder signal)
    {
        var bookedOut = Securing.Booking(signal, signal.Item, initially: false, inUse: Expr.False);
        works.Readings.Define(signal.Item, "booked-out", () => Reading.Plain(signal, bookedOut));
        works.Safeguards.Offer(Safeguards.BookedOut(signal.Item), signal, bookedOut, Verbs.BookIn);
        return bookedOut | Fit(works, signal, signal.Item, inUse: Expr.False);
    }

    /// <summary>Gives the condition that the item is blocked.</summary>
    /// <param name="inUse">When it could not be blocked.</param>
    public static Expr Fit(Works works, MachineBuilder machine, Item item, Expr inUse)
    {
        var blocks = Enumerable
            .Range(1, MostHolders)
            .Select(number => machine.Stored($"block {number} on {item}", "BlockingChanged", "off", "on"))
            .ToDictionary(block => machine.Docket(item, block.Variable.Name, block, Signaller));
        var blocked = Expr.Any(blocks.Values.Select(block => block.On))
            .Means($"{item} {Securing.Is(item)} blocked", $"{item} {Securing.Is(item)} not blocked");
        foreach (var (docket, block) in blocks)
        {
            machine.On(new Order(Verbs.Block, item)).Opening(docket).Unless(inUse).Then(block.Set);
            machine.On(new Order(Verbs.Unblock, item), already: !blocked).For(docket).Then(block.Reset);
        }

        machine.Shows(new(item.Location, Kinds.Blocking, $"{item}"), Kind.Showing(blocked));
        works.Readings.Define(item, "blocked", () => Reading.Plain(machine, blocked));
        works.Safeguards.Offer(Safeguards.Blocked(item), machine, blocked, Verbs.Unblock, rule =>
            Expr.Any(blocks.Where(other => other.Key != rule.Docket).Select(other => other.Value.On))
        );
        return blocked;
    }
}
