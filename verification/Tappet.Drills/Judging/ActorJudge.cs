using System.Runtime.InteropServices;
using Tappet.Layout.Text;

namespace Tappet.Drills;

/// <summary>
/// Follows one actor through all its incarnations: what it has let out must outlive a crash, its timers must not, and
/// it must not spin.
/// </summary>
internal sealed class ActorJudge(Machine machine, DrillStatistics statistics, Action<BreachKind, string> report)
    : IControllerObserver
{
    /// <summary>Several times what trains, operators and faults can cause together.</summary>
    private const int MostEntriesInAWindow = 200;

    private static readonly TimeSpan Window = TimeSpan.FromSeconds(5);

    private (TimeSpan Since, int Changes) counting;
    private long actedOn;
    private Fact lastFact;
    private (long Entry, Order Order)? acknowledged;

    /// <summary>
    /// How long the incarnation that is taking a step has run, by its own clock. Two may be alive at once.
    /// </summary>
    public TimeSpan Uptime { get; set; }

    private string Name => $"{machine.Item} at {machine.Item.Location}";

    /// <summary>The effects of a step have left the actor.</summary>
    /// <param name="entry">The number of the journal entry that holds its facts.</param>
    public void Acted(long entry, Fact fact, Order? order, TimeSpan now)
    {
        actedOn = entry;
        lastFact = fact;
        if (order is not null)
        {
            acknowledged = (entry, order);
        }

        // An entry that only records a command is not counted. A frozen node may wake to hundreds of repeated orders.
        if (now - counting.Since > Window)
        {
            counting = (now, 0);
        }
        else if (++counting.Changes > MostEntriesInAWindow)
        {
            string rate = $"{MostEntriesInAWindow} entries in {Quantities.Format(Window)}";
            report(BreachKind.Restless, $"{Name} wrote {rate}, the last about {fact.Subject}");
        }
    }

    /// <param name="entries">How many the journal gave back.</param>
    public void Recovered(long entries, TimeSpan now)
    {
        Uptime = TimeSpan.Zero;
        counting = (now, 0);
        if (entries >= actedOn)
        {
            return;
        }

        if (acknowledged is var (entry, order) && entry > entries)
        {
            report(BreachKind.Lost, $"\"{order}\" was acknowledged, and was gone after a restart");
        }
        else
        {
            string fact = $"{lastFact.Subject} was {lastFact.Value}";
            report(BreachKind.Lost, $"{Name} let it be known that {fact}, and had forgotten that after a restart");
        }
    }

    public void Changed(ReadOnlySpan<Assignment> changes, ReadOnlySpan<byte> state)
    {
        if (changes is not [{ Variable.Role: Role.Timer } change])
        {
            return;
        }

        var duration = machine.Timers.First(timer => timer.Expired == change.Variable).Duration;
        if (Uptime < duration)
        {
            string when = $"{Uptime.TotalSeconds:0.###}s after a restart, not {Quantities.Format(duration)}";
            report(BreachKind.EarlyTimer, $"{change.Variable} of {machine.Item} ran out {when}");
        }
    }

    public void Fired(Rule rule, ReadOnlySpan<byte> state) =>
        CollectionsMarshal.GetValueRefOrAddDefault(statistics.Fired, rule, out _)++;

    public void Started(ReadOnlySpan<byte> state) { }

    public void Sent(Peer peer, Payload values) { }
}
