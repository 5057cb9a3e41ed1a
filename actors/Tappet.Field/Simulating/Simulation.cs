using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Field;

/// <summary>
/// A whole railway in virtual time: actors, the links between them, and the simulated field. It delivers one
/// message at a time in a fixed order, so the same commands always give the same run, on bare controllers or real
/// actors.
/// </summary>
internal sealed class Simulation
{
    /// <summary>More messages than this, for each actor, with no time passing mean that they will never stop.</summary>
    private const int MostMessagesAtOnce = 10_000;

    private readonly IActors actors;
    private readonly ILookup<Item, Input> readers;
    private readonly Dictionary<Variable, Func<SimulatedField, byte>> world;
    private readonly Queue<(int Actor, Stimulus Stimulus)> sensed = [];
    private readonly Queue<LinkMessage> messages = [];
    private readonly PriorityQueue<(int Actor, Stimulus Stimulus), (TimeSpan When, long Order)> later;
    private readonly Dictionary<int, TimeSpan> wakeAt;
    private readonly Dictionary<(int From, int To), LinkMessage> heldUp;
    private long posted;
    private bool changed;

    /// <summary>Starts every actor, and delivers all messages.</summary>
    public Simulation(Railway railway, Interlocking interlocking, IActors? actors = null)
    {
        Interlocking = interlocking;
        this.actors = actors ?? new BareControllers(Network);
        Field = new SimulatedField(railway, interlocking.Topology);
        Board = new Board(Network);
        readers = Network.Machines.SelectMany(machine => machine.Inputs).ToLookup(input => input.Source);
        later = new();
        wakeAt = [];
        heldUp = [];
        world = [];
        foreach (var track in interlocking.Scheme.Tracks)
        {
            world[interlocking.World.Occupied(track.Id).Variable] = field =>
                field.Traffic.On(track.Id) is null ? (byte)0 : (byte)1;
        }

        foreach (var points in interlocking.Scheme.Points)
        {
            world[interlocking.World.BladesOf(points.Id).Variable] = field => (byte)field.Lineside.BladesOf(points.Id);
        }

        foreach (var section in interlocking.Scheme.Sections)
        {
            world[interlocking.World.LastAdmitted(section.Id).Variable] = field =>
                (byte)field.Traffic.LastAdmitted(section.Id);
        }

        Execute(new Command.Restart(null));
    }

    private Simulation(Simulation other, IActors actors)
    {
        Interlocking = other.Interlocking;
        this.actors = actors;
        readers = other.readers;
        world = other.world;
        posted = other.posted;
        Field = new SimulatedField(other.Field);
        Board = new Board(other.Board);
        Faults = other.Faults;
        wakeAt = new(other.wakeAt);
        heldUp = new(other.heldUp);
        later = new(
            other.later.UnorderedItems.Where(due =>
                due.Element.Stimulus is not Stimulus.Wake || wakeAt.ContainsKey(due.Element.Actor)
            )
        );
    }

    public Interlocking Interlocking { get; }

    public Network Network => Interlocking.Network;

    public SimulatedField Field { get; }

    public Board Board { get; }

    public LinkFaults Faults { get; private set; } = LinkFaults.None;

    public TimeSpan Now => Field.Now;

    /// <summary>
    /// Gives the delay of each copy of a message that arrives: none to lose it, two to duplicate it. Null delivers at
    /// once.
    /// </summary>
    public Func<LinkMessage, IEnumerable<TimeSpan>>? Weather { get; set; }

    /// <summary>Is called each time that no message is left to deliver at the present instant.</summary>
    public Action? Settled { get; set; }

    /// <summary>Is called whenever the field may have changed, before any actor hears of it.</summary>
    public Action? FieldChanged { get; set; }

    /// <summary>
    /// Is called after each change to an actor or the field, as soon as every actor's inputs agree with the field.
    /// </summary>
    public Action? Changed { get; set; }

    /// <summary>Actors' variables, where trains are and how points lie.</summary>
    public byte Read(Variable variable) => variable.Role == Role.World ? world[variable](Field) : Board[variable];

    /// <summary>The rest of the world's variables exist only in the prover's model.</summary>
    public bool CanRead(Variable variable) => variable.Role != Role.World || world.ContainsKey(variable);

    /// <summary>
    /// An independent copy, for trying something out. Only a simulation of bare controllers can be copied.
    /// </summary>
    public Simulation Copy(IControllerObserver? observer = null) => new(this, ((BareControllers)actors).Copy(observer));

    /// <summary>
    /// Carries out a command and delivers all messages. It gives the reasons if the command is refused, and otherwise
    /// none.
    /// </summary>
    public IReadOnlyList<string> Execute(Command command)
    {
        if (TryExecute(command, out string? refusal))
        {
            return [];
        }

        return command is Command.Operate operate
            ? Board.WhyRefused(operate.Actor, operate.Order)
            : [refusal ?? "it was refused"];
    }

    /// <summary>As <see cref="Execute"/>, without the cost of explaining a refusal.</summary>
    public bool TryExecute(Command command) => TryExecute(command, out _);

    private bool TryExecute(Command command, out string? refusal)
    {
        refusal = null;
        bool accepted = true;
        switch (command)
        {
            case Command.Operate operate:
                accepted = Deliver(operate.Actor, new Stimulus.Ordered(operate.Order));
                break;
            case Command.Press press:
                accepted = Deliver(press.Actor, new Stimulus.Ordered(press.Down));
                Wait(accepted ? press.For : TimeSpan.Zero);
                Deliver(press.Actor, new Stimulus.Ordered(press.Up));
                break;
            case Command.Restart restart:
                Restart(restart.Actor is { } one ? [one] : Enumerable.Range(0, Network.Machines.Count));
                break;
            case Command.CutLink cut:
                Reconnect(Faults.After(cut, Network));
                break;
            case Command.DelayMessages delay:
                Reconnect(Faults.After(delay, Network));
                break;
            case Command.Wait wait:
                Wait(wait.For);
                break;
            case FieldCommand fieldCommand:
                refusal = Field.Apply(fieldCommand);
                accepted = refusal is null;
                TakeInputs();
                break;
            default:
                throw new ArgumentException(
                    $"{command} is for a scenario player, not for the railway.",
                    nameof(command)
                );
        }

        Settle();
        return accepted;
    }

    private void Restart(IEnumerable<int> restarting)
    {
        foreach (int actor in restarting)
        {
            // The new incarnation reads the field afresh, so nothing older may reach it afterwards.
            DeliverInputs();
            Apply(actor, actors.Start(actor, input => Field.Read(input.Source), Now));
        }
    }

    private void Wait(TimeSpan duration)
    {
        var until = Now + duration;
        Settle();
        while (Now < until)
        {
            var next = Field.NextEvent is { } due && due < until ? due : until;
            next = later.TryPeek(out _, out var first) && first.When < next ? first.When : next;
            Field.AdvanceTo(next);
            TakeInputs();
            Settle();
        }
    }

    private void Settle()
    {
        for (long count = 0; count < (long)MostMessagesAtOnce * (Network.Machines.Count + 1); count++)
        {
            // Field inputs are wired straight to their actors, so they overtake every message.
            DeliverInputs();
            if (changed)
            {
                changed = false;
                Changed?.Invoke();
            }

            if (messages.TryDequeue(out var message))
            {
                Deliver(message.To, message);
            }
            else if (later.TryPeek(out var due, out var key) && key.When <= Now)
            {
                later.Dequeue();
                DeliverLate(due.Actor, due.Stimulus, key.When);
            }
            else if (Field.NextEvent <= Now)
            {
                Field.AdvanceTo(Now);
                TakeInputs();
            }
            else
            {
                Settled?.Invoke();
                return;
            }
        }

        throw new RestlessException("The actors keep sending messages with no time passing.");
    }

    private void DeliverInputs()
    {
        while (sensed.TryDequeue(out var input))
        {
            Deliver(input.Actor, input.Stimulus);
        }
    }

    private void DeliverLate(int actor, Stimulus stimulus, TimeSpan when)
    {
        if (stimulus is Stimulus.Wake)
        {
            if (!wakeAt.TryGetValue(actor, out var wanted) || wanted != when)
            {
                return;
            }

            wakeAt.Remove(actor);
        }

        if (stimulus is not Stimulus.Silence silence || Faults.Cut.Contains((silence.Peer, actor)))
        {
            Deliver(actor, stimulus);
        }
    }

    private bool Deliver(int actor, Stimulus stimulus)
    {
        var effects = actors.Handle(actor, stimulus, Now);
        Apply(actor, effects);
        return !effects.Refused;
    }

    private void Apply(int actor, in Effects effects)
    {
        Board.Update(actor, effects);
        changed |= effects.State is not null;
        if (effects.Outputs is { } values)
        {
            var outputs = Network.Machines[actor].Outputs;
            for (int i = 0; i < values.Length; i++)
            {
                if (outputs[i].IsDriven)
                {
                    Field.Drive(outputs[i].Item, values[i]);
                    TakeInputs();
                }
            }
        }

        foreach (var message in effects.Messages)
        {
            Send(message);
        }

        // An early wake does no harm and brings a new request, so only an earlier one than is pending needs posting.
        if (effects.WakeAt is not { } wake)
        {
            wakeAt.Remove(actor);
        }
        else if (wake < wakeAt.GetValueOrDefault(actor, TimeSpan.MaxValue))
        {
            wakeAt[actor] = wake;
            Post(actor, new Stimulus.Wake(), wake);
        }
    }

    private void TakeInputs()
    {
        changed = true;
        FieldChanged?.Invoke();
        foreach (var (item, value) in Field.TakeChanges())
        {
            foreach (var input in readers[item])
            {
                sensed.Enqueue((input.Variable.Actor, new Stimulus.Sensed(input.Variable, value)));
            }
        }
    }

    private void Send(LinkMessage message)
    {
        if (Faults.Blocks(message.From, message.To))
        {
            heldUp[(message.From, message.To)] = message;
        }
        else if (Weather is null)
        {
            messages.Enqueue(message);
        }
        else
        {
            foreach (var delay in Weather(message))
            {
                Post(message.To, message, Now + delay);
            }
        }
    }

    /// <summary>
    /// The last message held up on a link goes through as soon as the link does, so that no time has to pass.
    /// </summary>
    private void Reconnect(LinkFaults next)
    {
        foreach (var (from, to) in next.Cut.Except(Faults.Cut).Order())
        {
            Post(to, new Stimulus.Silence(from), Now + LinkFaults.Noticed);
        }

        Faults = next;
        var freed = heldUp.Where(held => !next.Blocks(held.Key.From, held.Key.To)).OrderBy(held => held.Key).ToList();
        foreach (var (link, message) in freed)
        {
            heldUp.Remove(link);
            Send(LinkMessage.Seal(message.From, message.To, message.DataHash, Now, message.State));
        }
    }

    private void Post(int actor, Stimulus stimulus, TimeSpan when) =>
        later.Enqueue((actor, stimulus), (when, posted++));
}
