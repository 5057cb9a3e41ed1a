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
    private const int MostEntriesInASpell = 200;

    private static readonly TimeSpan Spell = TimeSpan.FromSeconds(5);

    private (TimeSpan Since, long Entry) counting;
    private long actedOn;
    private Fact lastFact;
    private (long Entry, Order Order)? acknowledged;

    /// <summary>
    /// How long the incarnation that is taking a step has run, by its own clock. Two may be alive at once.
    /// </summary>
    public TimeSpan Uptime { get; set; }

    /// <summary>The effects of a step have left the actor.</summary>
    /// <param name="entry">The number of the journal entry that holds its facts.</param>
    public void Acted(long entry, Fact fact, Order? order, TimeSpan now)
    {
        actedOn = entry;
        lastFact = fact;
        acknowledged = order is null ? acknowledged : (entry, order);
        if (now - counting.Since > Spell)
        {
            counting = (now, entry);
        }
        else if (entry - counting.Entry > MostEntriesInASpell)
        {
            report(
                BreachKind.Restless,
                $"{machine.Item} at {machine.Item.Location} wrote {MostEntriesInASpell} entries in {Quantities.Format(Spell)}, the last about {fact.Subject}"
            );
        }
    }

    /// <param name="entries">How many the journal gave back.</param>
    public void Recovered(long entries, TimeSpan now)
    {
        Uptime = TimeSpan.Zero;
        counting = (now, entries);
        if (entries < actedOn)
        {
            report(
                BreachKind.Lost,
                acknowledged?.Entry > entries
                    ? $"\"{acknowledged?.Order}\" was acknowledged, and was gone after a restart"
                    : $"{machine.Item} at {machine.Item.Location} let it be known that {lastFact.Subject} was {lastFact.Value}, and had forgotten that after a restart"
            );
        }
    }

    public void Changed(ReadOnlySpan<Assignment> changes, ReadOnlySpan<byte> state)
    {
        if (
            changes is [{ Variable.Role: Role.Timer } change]
            && machine.Timers.First(timer => timer.Expired == change.Variable).Duration is var duration
            && Uptime < duration
        )
        {
            report(
                BreachKind.EarlyTimer,
                $"{change.Variable} of {machine.Item} ran out {Uptime.TotalSeconds:0.###}s after a restart, not {Quantities.Format(duration)}"
            );
        }
    }

    public void Fired(Rule rule, ReadOnlySpan<byte> state) =>
        CollectionsMarshal.GetValueRefOrAddDefault(statistics.Fired, rule, out _)++;

    public void Started(ReadOnlySpan<byte> state) { }

    public void Sent(Peer peer, Payload values) { }
}
