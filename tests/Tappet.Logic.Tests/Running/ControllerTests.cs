namespace Tappet.Logic.Tests;

/// <summary>
/// A gate opens once its lever has been reverse for ten seconds. The lever is locked while a guard elsewhere may be on.
/// </summary>
public class ControllerTests
{
    private const int Gate = 0;
    private const int Guard = 1;

    private static readonly Item Lever = new("here", "lever", "1");
    private static readonly Order Reverse = new("reverse", Lever);
    private static readonly Order Normal = new("normal", Lever);
    private static readonly Order Post = new("post", new("here", "guard", "G"));

    private readonly Network network;
    private readonly Controller[] controllers = new Controller[2];
    private readonly byte[][] states = new byte[2][];
    private readonly Queue<LinkMessage> messages = [];
    private readonly Variable view;
    private readonly Flag open;
    private int starts;

    public ControllerTests()
    {
        var builder = new NetworkBuilder();
        var gate = builder.Add(new("here", "gate", "A"));
        var guard = builder.Add(Post.Item);
        var posted = guard.Stored("the guard", "GuardPosted", "off", "on");
        guard.On(Post).Then(posted.Set);
        var heard = gate.Hears(guard, "being on", posted);
        var reverse = gate.Stored("lever 1", "LeverMoved", "normal", "reverse");
        view = heard.Wire.View;
        open = gate.Timer("the wait", TimeSpan.FromSeconds(10), reverse);
        gate.On(Reverse, already: reverse).UnlessAny([!heard.No], "lever 1 is locked").Then(reverse.Set);
        gate.On(Normal, already: !reverse).Then(reverse.Reset);
        network = builder.Build(dataHash: 5);
        Start(Gate);
        Start(Guard);
    }

    private bool IsOpen => open.On.Holds(Read);

    [Fact]
    public void Only_a_change_is_a_fact()
    {
        Deliver();

        Assert.Equal([new Fact("LeverMoved", "lever 1", "reverse")], Give(Gate, Reverse).Facts);
        Assert.True(Give(Gate, Reverse) is { Refused: false, Facts: [], State: null });
    }

    [Fact]
    public void A_timer_runs_out_at_its_limit_and_not_before()
    {
        Deliver();

        Assert.Equal(TimeSpan.FromSeconds(12), Give(Gate, Reverse, at: 2).WakeAt);
        Handle(Gate, new Stimulus.Wake(), at: 11.999);
        Assert.False(IsOpen);
        Assert.Null(Handle(Gate, new Stimulus.Wake(), at: 12).WakeAt);
        Assert.True(IsOpen);
        Give(Gate, Normal, at: 13);
        Assert.False(IsOpen);
    }

    [Fact]
    public void A_timer_starts_from_zero_after_a_break_or_a_restart()
    {
        Deliver();
        Give(Gate, Reverse);
        Give(Gate, Normal, at: 9);

        Assert.Equal(TimeSpan.FromSeconds(19), Give(Gate, Reverse, at: 9).WakeAt);
        Start(Gate, at: 18);
        Deliver(at: 18);
        Assert.Equal(TimeSpan.FromSeconds(28), Handle(Gate, new Stimulus.Wake(), at: 19).WakeAt);
        Assert.False(IsOpen);
    }

    [Fact]
    public void A_refusal_follows_hearsay_to_whoever_said_it()
    {
        Assert.Equal(["lever 1 is locked: nothing is heard from guard G"], Refusal());
        Deliver();
        Give(Guard, Post);
        Deliver();
        Assert.Equal(["lever 1 is locked: the guard is on"], Refusal());
    }

    [Fact]
    public void Silence_makes_a_view_unknown_until_it_is_heard_afresh()
    {
        Deliver();

        Handle(Gate, new Stimulus.Silence(Guard));
        Assert.Equal("unknown", view.Values[Read(view)]);
        Deliver();
        Assert.Equal("no", view.Values[Read(view)]);
    }

    [Fact]
    public void A_lost_message_is_repeated_until_it_is_answered()
    {
        Deliver();
        Assert.Equal(TimeSpan.FromSeconds(0.25), Give(Guard, Post).WakeAt);
        messages.Clear();

        Handle(Guard, new Stimulus.Wake(), at: 0.25);
        Deliver(at: 0.25);

        Assert.Equal("yes", view.Values[Read(view)]);
        Assert.True(Handle(Guard, new Stimulus.Wake(), at: 1) is { Messages: [], WakeAt: null });
    }

    [Fact]
    public void A_message_that_is_late_damaged_foreign_or_ill_formed_changes_nothing()
    {
        Deliver();
        var sound = Give(Guard, Post).Messages.Single();
        LinkMessage Carrying(params byte[] values) =>
            LinkMessage.Seal(Guard, Gate, 5, default, sound.State with { Value = new(values) });
        LinkMessage[] unsound =
        [
            sound with
            {
                SafetyCode = ~sound.SafetyCode,
            },
            Carrying(2),
            Carrying(1, 1),
            LinkMessage.Seal(Guard, Gate, 6, default, sound.State),
            LinkMessage.Seal(7, Gate, 5, default, sound.State),
            LinkMessage.Seal(Guard, Gate, 5, TimeSpan.FromSeconds(-2), sound.State),
        ];

        Assert.All(unsound, message => Assert.Null(Handle(Gate, message).State));
        Assert.NotNull(Handle(Gate, Carrying(1)).State);
    }

    [Theory]
    [InlineData("lever 2", "reverse")]
    [InlineData("lever 1", "sideways")]
    [InlineData("the wait", "over")]
    public void A_fact_that_the_machine_could_not_have_written_is_not_taken_back(string subject, string value) =>
        Assert.Throws<InvalidDataException>(() =>
            new Controller(network, Gate).Recover(new Fact("LeverMoved", subject, value))
        );

    private byte Read(Variable variable) => states[variable.Actor][variable.Index];

    private IReadOnlyList<string> Refusal() =>
        Give(Gate, Reverse).Refused ? new Refusal(network, Read).Reasons(network.Machines[Gate], Reverse) : [];

    private void Start(int actor, double at = 0)
    {
        var next = new Controller(network, actor);
        controllers[actor]?.Snapshot().ToList().ForEach(next.Recover);
        controllers[actor] = next;
        Note(actor, next.Start(++starts, _ => 0, TimeSpan.FromSeconds(at)));
    }

    private Effects Give(int actor, Order order, double at = 0) => Handle(actor, new Stimulus.Ordered(order), at);

    private Effects Handle(int actor, Stimulus stimulus, double at = 0) =>
        Note(actor, controllers[actor].Handle(stimulus, TimeSpan.FromSeconds(at)));

    private Effects Note(int actor, Effects effects)
    {
        states[actor] = effects.State ?? states[actor];
        effects.Messages.ToList().ForEach(messages.Enqueue);
        return effects;
    }

    private void Deliver(double at = 0)
    {
        while (messages.TryDequeue(out var message))
        {
            Handle(message.To, message, at);
        }
    }
}
