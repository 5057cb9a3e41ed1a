namespace Tappet.Signalling;

/// <summary>
/// Ways of keeping equipment as it stands. Each gives the condition that it is in force, worded for refusals.
/// </summary>
internal static class Securing
{
    /// <param name="loose">When a clip could not be put on.</param>
    public static Expr Clip(MachineBuilder machine, Item item, bool initially, Expr loose)
    {
        var clipped = machine.Stored($"the clip on {item}", "ClipMoved", "off", "on", initially);
        machine.On(new Order(Verbs.Clip, item), already: clipped).Unless(loose).Then(clipped.Set);
        machine.On(new Order(Verbs.Unclip, item), already: !clipped).Then(clipped.Reset);
        return clipped.On.Means($"{item} {Is(item)} clipped", $"{item} {Is(item)} not clipped");
    }

    /// <param name="inUse">When it could not be booked out.</param>
    public static Expr Booking(MachineBuilder machine, Item item, bool initially, Expr inUse)
    {
        var bookedOut = machine.Stored($"the booking of {item}", "BookingChanged", "in", "out", initially);
        machine.On(new Order(Verbs.BookOut, item), already: bookedOut).Unless(inUse).Then(bookedOut.Set);
        machine.On(new Order(Verbs.BookIn, item), already: !bookedOut).Then(bookedOut.Reset);
        return bookedOut.On.Means($"{item} {Is(item)} booked out of use", $"{item} {Is(item)} booked in");
    }

    public static string Is(Item item) => item.Kind == Kinds.Points ? "are" : "is";
}
