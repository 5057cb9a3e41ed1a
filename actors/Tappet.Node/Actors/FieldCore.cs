using Tappet.Field;
using Tappet.Layout.Commands;

namespace Tappet.Node;

/// <summary>The simulated field in real time. No actor hears of a change to it before that change is durable.</summary>
/// <remarks>
/// It takes a <see cref="Begin"/>, and then any <see cref="Drive"/>, <see cref="Instruct"/>, <see cref="Heard"/> or
/// <see cref="Stimulus.Wake"/>.
/// </remarks>
internal sealed class FieldCore : ActorCore
{
    /// <summary>An item's path has three parts, so none can be the same as this.</summary>
    public const string JournalPath = "field";

    private readonly Network network;
    private readonly FieldMemory memory;
    private readonly SimulatedField field;
    private readonly TrainHandover? handover;

    public FieldCore(NodePlan plan, TimeSpan now)
        : base(plan.Bugs)
    {
        network = plan.Network;
        memory = new(plan.Railway.Scheme);
        field = new(plan.Railway, plan.Interlocking.Topology, now);
        if (plan.Cluster is { Division.Territories.Count: > 1 } cluster)
        {
            handover = new(cluster.Division, cluster.Own, memory);
            field.Traffic.Border.IsForeign = handover.IsForeign;
        }
    }

    public override string Path => JournalPath;

    protected override void Apply(Entry entry)
    {
        memory.Recover(entry);
        handover?.Recover(entry);
    }

    protected override Entry Everything()
    {
        var entry = memory.Everything();
        entry.Borders = handover?.Kept;
        return entry;
    }

    protected override (Entry? Entry, ActorReport Report) Decide(
        Stimulus message,
        TimeSpan now,
        DateTimeOffset timeOfDay
    )
    {
        field.FollowClock(TimeOnly.FromDateTime(timeOfDay.DateTime), now);
        if (message is Begin)
        {
            return Start();
        }

        // One event at a time even when it is late, so that actors hear of each before the next.
        field.AdvanceTo(field.NextEvent is { } due && due < now ? due : now);
        string? refusal = Take(message);
        var borders = handover?.Settle(field, NextIncarnation - 1);
        var entry = memory.Changes(field);
        entry.Borders = borders;
        entry.Command = refusal is null ? (message as Instruct)?.Command : null;
        var report = new FieldReport(field.TakeChanges(), field.NextEvent) { Refusal = refusal };
        return entry.CalculateSize() > 0 ? (entry, WithNews(report)) : (null, report);
    }

    /// <summary>Gives the reason if it is a command that cannot be carried out.</summary>
    private string? Take(Stimulus message)
    {
        switch (message)
        {
            case Drive drive:
                field.Drive(drive.Item, drive.Value);
                return null;
            case Heard heard:
                handover?.Hear(heard.Neighbour, heard.Report);
                return null;
            case Instruct { Action: { } action }:
                return handover?.Refusal(action, field.Traffic) ?? field.Apply(action);
            default:
                return null;
        }
    }

    private (Entry Entry, ActorReport Report) Start()
    {
        // At the very first start, points are found lying whichever way they are driven.
        if (NextIncarnation > 1)
        {
            memory.Restore(field);
        }

        field.AdvanceTo(field.Now);
        var borders = handover?.Settle(field, NextIncarnation);
        field.TakeChanges();
        var entry = memory.Changes(field);
        entry.Incarnation = NextIncarnation;
        entry.Borders = borders;
        var sources = network.Machines.SelectMany(machine => machine.Inputs).Select(input => input.Source).Distinct();
        return (entry, WithNews(new([.. sources.Select(item => (item, field.Read(item)))], field.NextEvent)));
    }

    private FieldReport WithNews(FieldReport report)
    {
        var leaving = (handover?.Leaving ?? []).Select(train => View(train) with { State = TrainView.Waiting });
        var view = new FieldView([.. field.Traffic.Trains.Select(View), .. leaving], [.. memory.Incidents]);
        return report with { View = view, Borders = handover?.Report(field.Traffic) };
    }

    private TrainView View(Train train)
    {
        string state =
            train.IsWrecked ? "wrecked"
            : field.Traffic.IsMoving(train) ? "moving"
            : "standing";
        return new(train.Name, train.Length, state, [.. train.Ways.Select(way => way.Track)]);
    }

    internal sealed record Begin : Stimulus;

    internal sealed record Drive(Item Item, byte Value) : Stimulus;

    internal sealed record Heard(string Neighbour, Borders Report) : Stimulus;

    /// <param name="Action">Null only enters the command in the register.</param>
    internal sealed record Instruct(FieldCommand? Action, GivenCommand Command) : Stimulus;
}

/// <param name="Inputs">Those that changed, in order. At the start, all of them.</param>
internal sealed record FieldReport(IReadOnlyList<(Item Item, byte Value)> Inputs, TimeSpan? WakeAt)
    : ActorReport(WakeAt)
{
    public string? Refusal { get; init; }

    /// <summary>Null if it is as it was.</summary>
    public FieldView? View { get; init; }

    /// <summary>What the neighbours' fields are to be told. Null if it is as it was.</summary>
    public Borders? Borders { get; init; }
}
