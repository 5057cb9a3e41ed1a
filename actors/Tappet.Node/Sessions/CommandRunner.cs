using Tappet.Layout.Commands;
using Tappet.Layout.Text;

namespace Tappet.Node;

/// <summary>Carries out commands on a session's actors, and answers each once what it did is durable.</summary>
internal sealed class CommandRunner(Session session, NodePlan plan, Outbox outbox)
{
    private static readonly TimeSpan LongestPress = TimeSpan.FromMinutes(1);

    private readonly SortedSet<long> unanswered = [];
    private readonly PriorityQueue<Action, (TimeSpan At, long Id)> heldButtons = new();

    /// <exception cref="NotUnderstoodException">The command has no meaning on a live railway.</exception>
    public static void Admit(Command command)
    {
        switch (command)
        {
            case Command.Press press when press.For > LongestPress:
                throw new NotUnderstoodException(1, $"a button is held for at most {Quantities.Format(LongestPress)}");
            case Command.At:
                throw new NotUnderstoodException(
                    1,
                    "\"at\" is not a command by itself here",
                    "Give the location beside the command, as \"at\"."
                );
            case Command.Operate
            or Command.Press
            or Command.Restart
            or Command.CutLink
            or Command.DelayMessages
            or FieldCommand:
                return;
            default:
                throw new NotUnderstoodException(
                    1,
                    "this is a line for scenarios, and this railway is running in real time",
                    "Put it in a file, and use \"tappet play\"."
                );
        }
    }

    public void Run(NodeInput.Execute execute)
    {
        unanswered.Add(execute.Id);
        switch (execute.Command)
        {
            case Command.Operate operate:
                Order(execute.Id, operate.Actor, new(operate.Order, execute.Record), () =>
                    Answer(execute.Id, Outcome.Accepted)
                );
                break;
            case Command.Press press:
                Order(execute.Id, press.Actor, new(press.Down, null), () => Hold(execute, press));
                break;
            case Command.Restart restart:
                Restart(execute, restart.Actor is { } one ? [one] : plan.Actors);
                break;
            case Command.CutLink cut:
                session.Router.Apply(cut);
                TellField(execute);
                break;
            case Command.DelayMessages delay:
                session.Router.Apply(delay);
                TellField(execute);
                break;
            case FieldCommand when plan.Wiring is not null:
                Answer(execute.Id, new(CommandStatus.Refused, ["this node's field is real, not simulated"]));
                break;
            default:
                TellField(execute);
                break;
        }
    }

    public void CheckDeadlines()
    {
        while (heldButtons.TryPeek(out var letGo, out var due) && outbox.HasCome(due.At))
        {
            heldButtons.Dequeue();
            letGo();
        }
    }

    public void AbandonAll() => unanswered.ToList().ForEach(Abandon);

    private void Order(long id, int actor, EquipmentCore.Instruct instruct, Action obeyed) =>
        session.Post(actor, instruct, report =>
        {
            if (report is not EquipmentReport { Effects.Refused: var isRefused })
            {
                Abandon(id);
            }
            else if (!isRefused)
            {
                obeyed();
            }
            else if (unanswered.Remove(id))
            {
                outbox.Add(new NodeAction.Refuse(id, session.Board, actor, instruct.Order));
            }
        });

    private void Hold(NodeInput.Execute execute, Command.Press press)
    {
        void LetGo() =>
            Order(execute.Id, press.Actor, new(press.Up, execute.Record), () => Answer(execute.Id, Outcome.Accepted));

        var until = outbox.Now + press.For;
        if (outbox.HasCome(until))
        {
            LetGo();
        }
        else
        {
            heldButtons.Enqueue(LetGo, (until, execute.Id));
        }
    }

    private void Restart(NodeInput.Execute execute, IReadOnlyList<int> actors)
    {
        int left = actors.Count + 1;
        void Count(bool isRunning)
        {
            if (!isRunning)
            {
                Abandon(execute.Id);
            }
            else if (--left == 0)
            {
                TellField(execute);
            }
        }

        foreach (int actor in actors)
        {
            session.Restart(actor, Count);
        }

        Count(isRunning: true);
    }

    /// <summary>What is done to the railway rather than asked of it goes in the field's part of the register.</summary>
    private void TellField(NodeInput.Execute execute) =>
        session.Post(plan.FieldActor, new FieldCore.Instruct(execute.Command as FieldCommand, execute.Record), report =>
            Answer(
                execute.Id,
                report switch
                {
                    FieldReport { Refusal: { } refusal } => new(CommandStatus.Refused, [refusal]),
                    FieldReport => Outcome.Accepted,
                    _ => Outcome.Unavailable(outbox.Status),
                }
            )
        );

    private void Abandon(long id) => Answer(id, Outcome.Unavailable(outbox.Status));

    private void Answer(long id, Outcome outcome)
    {
        if (unanswered.Remove(id))
        {
            outbox.Add(new NodeAction.Answer(id, outcome));
        }
    }
}
