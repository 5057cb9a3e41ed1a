using Tappet.Layout.Commands;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>Carries out one command on a live shift.</summary>
/// <param name="given">Is journalled with the step that completes the command.</param>
internal sealed class Execution(Session session, GivenCommand given)
{
    private static readonly TimeSpan LongestPress = TimeSpan.FromMinutes(1);

    /// <exception cref="NotUnderstoodException">The command has no meaning on a live railway.</exception>
    public static void Admit(Command command)
    {
        if (command is Command.Press press && press.For > LongestPress)
        {
            throw new NotUnderstoodException(1, $"a button is held for at most {Quantities.Format(LongestPress)}");
        }

        if (command is Command.At)
        {
            throw new NotUnderstoodException(
                1,
                "\"at\" is not a command by itself here",
                "Give the location beside the command, as \"at\"."
            );
        }

        if (
            command
            is not (
                Command.Operate
                or Command.Press
                or Command.Restart
                or Command.CutLink
                or Command.DelayMessages
                or FieldCommand
            )
        )
        {
            throw new NotUnderstoodException(
                1,
                "this is a line for scenarios, and this railway is running in real time",
                "Put it in a file, and use \"tappet play\"."
            );
        }
    }

    /// <summary>
    /// Gives the reasons if the command is refused, and otherwise none. It is cancelled if an actor that it needs
    /// stops.
    /// </summary>
    public async Task<IReadOnlyList<string>> RunAsync(Command command)
    {
        switch (command)
        {
            case Command.Operate operate:
                return await OrderAsync(operate.Actor, operate.Order, given);
            case Command.Press press:
                return await PressAsync(press);
            case Command.Restart restart:
                await Task.WhenAll((restart.Actor is { } one ? [one] : session.Actors).Select(session.RestartAsync));
                break;
            case Command.CutLink cut:
                lock (session.Context.Gate)
                {
                    session.Router.Apply(cut, session.Context.Now);
                }

                break;
            case Command.DelayMessages delay:
                lock (session.Context.Gate)
                {
                    session.Router.Apply(delay);
                }

                break;
        }

        // What is done to the railway rather than asked of it goes in the field's part of the register.
        var effects = await session.Ask(new FieldActor.Instruct(command as FieldCommand, given));
        return effects.Refusal is { } refusal ? [refusal] : [];
    }

    private async Task<IReadOnlyList<string>> OrderAsync(int actor, Order order, GivenCommand? record) =>
        (await session.Ask(actor, new EquipmentActor.Instruct(order, record))).Refused
            ? session.Board.WhyRefused(actor, order)
            : [];

    private async Task<IReadOnlyList<string>> PressAsync(Command.Press press)
    {
        if (await OrderAsync(press.Actor, press.Down, null) is [_, ..] reasons)
        {
            return reasons;
        }

        // A timer may ring a little early, and a press that is a moment too short does nothing.
        var clock = session.Context;
        var until = clock.Now + press.For;
        for (var left = press.For; left > TimeSpan.Zero && !session.Ended.IsCompleted; left = until - clock.Now)
        {
            await Task.WhenAny(
                Task.Delay(TimeSpan.FromMilliseconds(Math.Ceiling(left.TotalMilliseconds)), clock.Time),
                session.Ended
            );
        }

        return await OrderAsync(press.Actor, press.Up, given);
    }
}
