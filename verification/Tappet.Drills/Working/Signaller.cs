namespace Tappet.Drills;

/// <summary>
/// Sets the routes that trains need, and puts back every lever, key and switch that is no longer wanted. It decides
/// nothing about safety: it asks, and goes on asking, since any order may be refused, lost or undone by someone else.
/// Two routes may need the same key or lock each other's levers, so routes that are slow to clear take turns.
/// </summary>
internal sealed class Signaller(OperatingGuide guide, IWorkplace railway)
{
    private static readonly TimeSpan BetweenRounds = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>Longer than a rival's approach locking and a crossing's advance warning together.</summary>
    private static readonly TimeSpan Turn = TimeSpan.FromMinutes(5);

    /// <summary>A turn begins with everything put back, for this long.</summary>
    private static readonly TimeSpan Tidying = TimeSpan.FromSeconds(15);

    private readonly List<Job> jobs = [];
    private readonly List<Chore> chores = [];
    private readonly Dictionary<Command, Chore> choresByCommand = [];
    private Queue<Command> remedies = [];
    private TimeSpan remedyDueAt;
    private Job? favoured;
    private TimeSpan turnBegan;

    /// <summary>Everything is as it was at the start.</summary>
    public bool IsDone => !chores.Exists(chore => chore.IsDue);

    /// <summary>
    /// It has only just asked for the route whose turn it is, so nothing can yet be told from that signal.
    /// </summary>
    public bool IsStartingOver => favoured is not null && railway.Now - turnBegan < Turn / 2;

    /// <summary>The orders for putting things back that were last refused.</summary>
    public IEnumerable<Command> Refused =>
        chores.Where(chore => chore.IsDue && chore.WasRefused).Select(chore => chore.Command);

    /// <summary>Gives an order, and leaves what it changes for a time.</summary>
    public void Meddle(Command command, TimeSpan stay)
    {
        Disturb(command).ForEach(chore => chore.NotBefore = railway.Now + stay);
        railway.Give(command);
    }

    /// <summary>Keeps working to clear a route for a train, unless another train's route is in its way.</summary>
    public void Want(string train, Route route)
    {
        if (
            !jobs.Exists(job =>
                job.Route.Signal == route.Signal
                || (
                    job.Train != train
                    && job.Route.Tracks.Any(route.Tracks.Contains)
                    && railway.ShowsProceed(job.Route.Signal)
                )
            )
        )
        {
            var commands = guide.Setting(route) ?? [];
            jobs.Add(new(train, route, commands, [.. commands.SelectMany(Disturb)]) { WaitingSince = railway.Now });
        }
    }

    /// <summary>Stops working on a train's routes, but for some.</summary>
    public void Keep(string train, IEnumerable<Route> routes) =>
        jobs.RemoveAll(job => job.Train == train && !routes.Contains(job.Route, ReferenceEqualityComparer.Instance));

    /// <summary>
    /// Goes over all that has ever been touched, in case an order took effect after it had been put back.
    /// </summary>
    public void Recheck() => chores.ForEach(chore => chore.Raise());

    /// <summary>Tries whatever else may be keeping a train standing.</summary>
    public void Remedy() => remedies = remedies.Count > 0 ? remedies : new(guide.Remedies(railway.Shown));

    public void Work()
    {
        var now = railway.Now;
        TakeTurns(now);
        foreach (var job in jobs)
        {
            job.IsResting =
                favoured is not null
                && job.WaitingSince < now
                && (
                    job == favoured
                        ? now - turnBegan < Tidying
                        : job.Route.Signal.Location == favoured.Route.Signal.Location
                            || job.Holds.Overlaps(favoured.Holds)
                );
            job.Next = job.IsResting ? 0 : job.Next;
            if (!job.IsResting && job.DueAt <= now && (job.Next > 0 || job.WaitingSince < now || job.DueAt == default))
            {
                Advance(job, now);
            }
        }

        foreach (var chore in chores)
        {
            if (
                chore.IsDue
                && chore.NotBefore <= now
                && !jobs.Exists(job => !job.IsResting && job.Holds.Contains(chore))
            )
            {
                PutBack(chore);
            }
        }
    }

    private void TakeTurns(TimeSpan now)
    {
        foreach (var job in jobs)
        {
            job.WaitingSince = railway.ShowsProceed(job.Route.Signal) ? now : job.WaitingSince;
        }

        if (
            favoured is not null
            && (favoured.WaitingSince == now || now - turnBegan > Turn || !jobs.Contains(favoured))
        )
        {
            favoured.WaitingSince = now;
            favoured = null;
        }

        if (
            favoured is null
            && jobs.MinBy(job => job.WaitingSince) is { } slowest
            && now - slowest.WaitingSince > Patience
        )
        {
            favoured = slowest;
            turnBegan = now;
            Recheck();
            guide.SelfSet(railway.Shown).ToList().ForEach(order => Disturb(order));
        }

        if (remedyDueAt <= now && remedies.TryDequeue(out var command))
        {
            remedyDueAt = now + Give(command);
        }
    }

    private void PutBack(Chore chore)
    {
        int raised = chore.Raised;
        chore.NotBefore = railway.Now + (BetweenRounds / 2);
        if (guide.IsNeedless(chore.Command, railway.Shown))
        {
            chore.Done = raised;
            return;
        }

        foreach (var press in chore.WasRefused ? guide.Freeing(chore.Command) : [])
        {
            railway.Give(press);
        }

        railway.Give(chore.Command, accepted =>
            (chore.Done, chore.WasRefused) = (accepted ? raised : chore.Done, !accepted)
        );
    }

    private List<Chore> Disturb(Command command)
    {
        List<Chore> raised = [];
        foreach (var undo in guide.Undoing(command))
        {
            if (!choresByCommand.TryGetValue(undo, out var chore))
            {
                chores.Add(choresByCommand[undo] = chore = new(undo));
            }

            chore.Raise();
            raised.Add(chore);
        }

        return raised;
    }

    private void Advance(Job job, TimeSpan now)
    {
        // After a train or a failure a signal clears only if it is put back and asked for again.
        if (
            job.Next == 0
            && railway.Shown(job.Route.Id) is not ("setting" or "set")
            && guide.Find(new(Verbs.Cancel, job.Route.Signal)) is { } cancel
        )
        {
            railway.Give(cancel);
        }

        if (job.Next < job.Commands.Count)
        {
            Disturb(job.Commands[job.Next]);
            job.DueAt = now + Give(job.Commands[job.Next++]);
        }
        else
        {
            job.Next = 0;
            job.DueAt = now + BetweenRounds;
        }
    }

    /// <summary>Gives one command of a witness, and says how long to leave before the next.</summary>
    private TimeSpan Give(Command command)
    {
        if (command is not Command.Wait)
        {
            railway.Give(command);
        }

        return OperatingGuide.PauseAfter(command);
    }

    private sealed class Job(string train, Route route, IReadOnlyList<Command> commands, HashSet<Chore> holds)
    {
        public string Train => train;

        public Route Route => route;

        public IReadOnlyList<Command> Commands => commands;

        /// <summary>What must not be put back while it is at work.</summary>
        public HashSet<Chore> Holds => holds;

        public int Next { get; set; }

        public TimeSpan DueAt { get; set; }

        /// <summary>When it began, last had its turn, or last had its signal at proceed.</summary>
        public TimeSpan WaitingSince { get; set; }

        /// <summary>It has let go of its levers for another's turn.</summary>
        public bool IsResting { get; set; }
    }

    /// <summary>
    /// A command that puts something back. It is counted, so that an answer to an earlier asking does not settle a
    /// later need.
    /// </summary>
    private sealed class Chore(Command command)
    {
        public Command Command => command;

        public int Raised { get; private set; }

        public int Done { get; set; }

        public bool IsDue => Done != Raised;

        public bool WasRefused { get; set; }

        public TimeSpan NotBefore { get; set; }

        public void Raise() => Raised++;
    }
}
