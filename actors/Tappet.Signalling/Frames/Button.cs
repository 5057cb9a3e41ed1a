namespace Tappet.Signalling;

/// <summary>A push button. It can always be pressed, and a restart forgets that it was.</summary>
internal static class Button
{
    /// <summary>Gives a flag that is true once the button has been held in for the duration while it was live.</summary>
    public static Flag Held(MachineBuilder machine, Item button, TimeSpan duration, Expr live)
    {
        var pressed = machine.Volatile($"{button}", "out", "pressed");
        machine.On(new Order(Verbs.Press, button), already: pressed).Then(pressed.Set);
        machine.On(new Order(Verbs.LetGo, button), already: !pressed).Then(pressed.Reset);
        machine.Shows(button, Selection.Of(pressed.Variable));
        return machine.Timer($"the time to hold {button}", duration, pressed & live);
    }
}
