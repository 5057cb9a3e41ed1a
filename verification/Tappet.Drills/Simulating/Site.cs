using Tappet.Runtime;

namespace Tappet.Drills;

/// <summary>
/// One territory: the processes that work it, its lease, and whatever is about to go wrong with its journal.
/// </summary>
internal sealed class Site(DrillRun run, int number)
{
    /// <summary>A fault that lies in wait for a write strikes anyway after this long.</summary>
    private static readonly TimeSpan LongestAmbush = TimeSpan.FromSeconds(10);

    private long epoch;
    private Ambush? ambush;

    public int Number => number;

    /// <summary>The latest process on each of its two machines.</summary>
    public Host?[] Hosts { get; } = new Host?[2];

    /// <summary>The process that last took the lease.</summary>
    public Host Active
    {
        get => field ?? throw new InvalidOperationException("The site has not started.");
        private set;
    }

    /// <summary>The process whose outputs the field last obeyed.</summary>
    public Host? Driver { get; set; }

    /// <summary>The field's own check on whoever drives it.</summary>
    public Fence Fence { get; } = new();

    /// <summary>It has one process, which is working, and no fault is lying in wait for it.</summary>
    public bool IsWell =>
        ambush is null && Active is { IsRunning: true, Spell: not 0 } && Hosts[1 - Active.Slot]?.IsAlive != true;

    public void Start(int slot)
    {
        Hosts[slot] = Active = new(run, this, slot, run.Drill.HasStandbys ? ++epoch : 0);
        Active.Start();
    }

    /// <summary>Ends a process, and starts another in its place unless a standby already has.</summary>
    public void Lose(Host host, bool isKilled, TimeSpan down)
    {
        host.End(isKilled);
        if (host.IsCurrent)
        {
            // The next must wait for the lease of one that was killed.
            var wait = isKilled && run.Drill.HasStandbys && down < LeaseTerm.Term ? LeaseTerm.Term : down;
            run.Events.After(wait + TimeSpan.FromMilliseconds(50), () => Start(host.Slot));
        }
        else
        {
            run.Events.After(Contact.Heartbeat, () => Active.Do(Active.Renew));
        }
    }

    /// <summary>Strikes in the middle of one of the next few writes, where there is most to lose.</summary>
    /// <param name="actor">The actor whose write it waits for, or null for any.</param>
    /// <param name="strike">Is given the process, and how many writes it has caught unfinished.</param>
    public void LieInWait(int? actor, Action<Host, int> strike)
    {
        var set = ambush = new(actor, strike) { Spared = actor is null ? run.Random.Below(6) : 0 };
        run.Events.After(LongestAmbush, () =>
        {
            if (ambush == set)
            {
                ambush = null;
                Active.Do(() => strike(Active, 0));
            }
        });
    }

    /// <summary>Says whether the process has been ended with these writes unanswered.</summary>
    public bool Interrupts(Host host, List<Desk> writes)
    {
        if (
            ambush is { } set
            && host.IsCurrent
            && (set.Actor is null || writes.Exists(desk => desk.Actor == set.Actor))
            && set.Spared-- == 0
        )
        {
            ambush = null;
            set.Strike(host, set.Actor is null ? writes.Count : 1);
        }

        return !host.IsAlive;
    }

    private sealed class Ambush(int? actor, Action<Host, int> strike)
    {
        public int? Actor => actor;

        public Action<Host, int> Strike => strike;

        public int Spared { get; set; }
    }
}
