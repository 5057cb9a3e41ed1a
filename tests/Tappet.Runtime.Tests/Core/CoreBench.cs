using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Runtime.Tests;

/// <summary>
/// A node core on one passing loop, whose actors step at once and whose store answers as the test says.
/// </summary>
internal sealed class CoreBench
{
    private static readonly Railway Railway = Railways.Parse(PassingLoops.Write(1));
    private static readonly Interlocking Interlocking = Railway.BuildInterlocking();
    private static readonly Catalogue Catalogue = new(Railway, Interlocking.Network);

    private readonly NodeCore core;
    private readonly Dictionary<int, (ActorHandle Handle, ActorCore Core)> actors = [];
    private readonly Dictionary<int, List<Entry>> journals = [];
    private readonly Queue<NodeAction> undone = [];
    private readonly List<NodeAction> stalled = [];
    private long session;
    private long commands;

    public CoreBench(bool needsLease = false, bool isWired = false, TimeSpan? silence = null)
    {
        var plan = new NodePlan(Railway, Interlocking) { NeedsLease = needsLease };
        var wiring = new WiringPlan(
            "the test",
            [.. plan.FieldInputs],
            [.. plan.DrivenOutputs.Select(output => output.Item)]
        );
        Plan = isWired ? plan with { Wiring = wiring with { Silence = silence ?? wiring.Silence } } : plan;
        core = new(Plan, run: 1);
        Give(new NodeInput.Start());
        Give(new NodeInput.JournalOpened(needsLease ? 7 : 0));
    }

    public NodePlan Plan { get; }

    public TimeSpan Now { get; private set; }

    /// <summary>Every action so far.</summary>
    public List<NodeAction> Actions { get; } = [];

    public NodeStatus Status => Shown<NodeStatus>().Last();

    /// <summary>
    /// An actor that takes no message until <see cref="Unstall"/>, as if it were waiting for its disk.
    /// </summary>
    public int? Stalled { get; set; }

    public static Item ItemOf(string kind, string name) => Catalogue.Find(kind, new Word(name, 1), null);

    public static int ActorOf(string kind, string name) => Catalogue.ActorOf(ItemOf(kind, name)).Value;

    public string StateOf(string kind, string name) =>
        Shown<ItemState>().Last(each => each.Item == ItemOf(kind, name)).State;

    public void Give(NodeInput input)
    {
        Hand(input);
        Drain();
    }

    /// <summary>Gives a function that says what has become of the command, or null while it has no answer.</summary>
    public Func<Outcome> Begin(string line)
    {
        long id = ++commands;
        Give(new NodeInput.Execute(id, session, new CommandReader(Catalogue).Read(line, null), new() { Text = line }));
        return () => Actions.OfType<NodeAction.Answer>().SingleOrDefault(answer => answer.Id == id)?.Outcome;
    }

    public void Do(string line) => Assert.Equal(CommandStatus.Accepted, Begin(line)()?.Status);

    public void Crash(int actor, Exception fault) => Give(new NodeInput.ActorStopped(actors[actor].Handle, fault));

    public void Unstall()
    {
        Stalled = null;
        stalled.ForEach(undone.Enqueue);
        stalled.Clear();
        Drain();
    }

    /// <summary>Lets time pass, waking the core only when it has asked to be.</summary>
    public void Pass(int milliseconds)
    {
        var until = Now + TimeSpan.FromMilliseconds(milliseconds);
        while (core.WakeAt <= until)
        {
            Now = core.WakeAt > Now ? core.WakeAt : Now;
            Give(NodeInput.Wake.Instance);
        }

        Now = until;
    }

    /// <summary>Lets time pass with the process frozen.</summary>
    public void Freeze(int milliseconds) => Now += TimeSpan.FromMilliseconds(milliseconds);

    private IEnumerable<T> Shown<T>() => Actions.OfType<NodeAction.Show>().Select(show => show.News).OfType<T>();

    private void Hand(NodeInput input)
    {
        foreach (var action in core.Handle(input, Now))
        {
            Actions.Add(action);
            undone.Enqueue(action);
        }
    }

    private void Drain()
    {
        while (undone.TryDequeue(out var action))
        {
            Perform(action);
        }
    }

    private void Perform(NodeAction action)
    {
        switch (action)
        {
            case NodeAction.StartActor { Actor: var handle }:
                actors[handle.Index] = (handle, Plan.CreateActor(handle.Index, Now));
                journals.TryAdd(handle.Index, []);
                actors[handle.Index].Core.Recover(journals[handle.Index]);
                break;
            case NodeAction.Post post when post.Actor.Index == Stalled:
                stalled.Add(post);
                break;
            case NodeAction.Post post:
                Step(post);
                break;
            case NodeAction.HaltActor halt:
                Hand(new NodeInput.ActorStopped(halt.Actor, null));
                break;
            case NodeAction.StopActor stop when stop.Actor.Index == Stalled:
                stalled.Add(stop);
                break;
            case NodeAction.StopActor stop:
                Hand(new NodeInput.ActorStopped(stop.Actor, null));
                break;
            case NodeAction.ActorsReady ready:
                session = ready.Session;
                Hand(new NodeInput.BeginWork(session));
                break;
        }
    }

    private void Step(NodeAction.Post post)
    {
        var actor = actors[post.Actor.Index].Core;
        var (entry, report) = actor.Step(post.Message, Now, DateTimeOffset.UnixEpoch + Now);
        if (entry is not null)
        {
            Assert.Null(report);
            journals[post.Actor.Index].Add(entry);
            report = actor.Stored(journals[post.Actor.Index].Count).Report;
        }

        Hand(new NodeInput.ActorReported(post.Actor, report));
    }
}
