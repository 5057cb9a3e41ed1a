using Tappet.Layout.Commands;

namespace Tappet.App.Panel;

/// <summary>
/// An order that the panel offers. What it says of the order is advice: the order is always sent, and the actor
/// decides.
/// </summary>
/// <param name="Hold">How long a button has to be held in.</param>
internal sealed record PanelControl(
    Machine Machine,
    Order Order,
    string Command,
    TimeSpan Hold,
    Expr Already,
    Expr Allowed
)
{
    public const string Done = "done";
    public const string Locked = "locked";

    public static IEnumerable<PanelControl> Of(Machine machine, CommandWriter writer)
    {
        var rules = machine.Rules.Where(rule => rule.Order is not null).ToLookup(rule => rule.Order!);
        foreach (var (order, already) in machine.Orders)
        {
            // An area's orders need a number, a holder and limits, so they are typed.
            if (order.From.Length > 0 || order.Verb == Verbs.LetGo || order.Item.Kind == Kinds.Area)
            {
                continue;
            }

            bool isPress = order.Verb == Verbs.Press;
            var hold = isPress ? TimeToHold(machine, order, rules[order]) : TimeSpan.Zero;
            Command command = isPress
                ? new Command.Press(machine.Index, order.Item, hold)
                : new Command.Operate(machine.Index, order);
            var allowed = Expr.Any(rules[order].Select(rule => Expr.All(rule.Guards)));
            yield return new PanelControl(machine, order, writer.Write(command), hold, already, allowed);
        }
    }

    /// <summary><see cref="Done"/>, <see cref="Locked"/>, or null if it would do something.</summary>
    public string? Standing(Func<Variable, byte> state)
    {
        if (Already.Holds(state))
        {
            return Done;
        }

        return Allowed.Holds(state) ? null : Locked;
    }

    /// <summary>That of the timer which bears the button's name and runs while it is in.</summary>
    private static TimeSpan TimeToHold(Machine machine, Order press, IEnumerable<Rule> rules)
    {
        var pressed = rules.SelectMany(rule => rule.Effects).Select(effect => effect.Variable).ToHashSet();
        var holding = machine.Timers.FirstOrDefault(timer =>
            timer.Expired.Name.EndsWith($"{press.Item}", StringComparison.Ordinal)
            && timer.Running.Variables().Any(pressed.Contains)
        );
        return holding?.Duration ?? TimeSpan.Zero;
    }
}
