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
    private readonly List<Undo> undos = [];
    private readonly Dictionary<Command, Undo> undosByCommand = [];
    private Queue<Command> remedies = [];
    private TimeSpan remedyDueAt;
    private Job? favoured;
    private TimeSpan turnBegan;

    /// <summary>Everything is as it was at the start.</summary>
    public bool IsDone => !undos.Exists(undo => undo.IsDue);

    /// <summary>
    /// It has only just asked for the route whose turn it is, so nothing can yet be told from that signal.
    /// </summary>
    public bool IsStartingOver => favoured is not null && railway.Now - turnBegan < Turn / 2;

    /// <summary>The orders for putting things back that were last refused.</summary>
    public IEnumerable<Command> Refused =>
        undos.Where(undo => undo.IsDue && undo.WasRefused).Select(undo => undo.Command);

    /// <summary>Gives an order, and leaves what it changes for a time.</summary>
    public void Meddle(Command command, TimeSpan stay)
    {
        Disturb(command).ForEach(undo => undo.NotBefore = railway.Now + stay);
        railway.Give(command);
    }

    /// <summary>Keeps working to clear a route for a train, unless another train's route is in its way.</summary>
    public void Want(string train, Route route)
    {
        bool IsInTheWay(Job job) =>
            job.Train != train && job.Route.Tracks.Any(route.Tracks.Contains) && railway.ShowsProceed(job.Route.Signal);

        if (!jobs.Exists(job => job.Route.Signal == route.Signal || IsInTheWay(job)))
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
    public void Recheck() => undos.ForEach(undo => undo.Raise());

    /// <summary>Tries whatever else may be keeping a train standing.</summary>
    public void Remedy()
    {
        if (remedies.Count == 0)
        {
            remedies = new(guide.Remedies(railway.Shown));
        }
    }

    public void Work()
    {
        var now = railway.Now;
        TakeTurns(now);
        foreach (var job in jobs)
        {
            job.IsResting = MustRest(job, now);
            bool hasWork = job.Next > 0 || job.WaitingSince < now || job.DueAt == default;
            if (job.IsResting)
            {
                job.Next = 0;
            }
            else if (hasWork && job.DueAt <= now)
            {
                Advance(job, now);
            }
        }

        foreach (var undo in undos)
        {
            if (undo.IsDue && undo.NotBefore <= now && !IsHeld(undo))
            {
                PutBack(undo);
            }
        }
    }

    /// <summary>While one route has its turn, its rivals let go of their levers. So does it, to begin with.</summary>
    private bool MustRest(Job job, TimeSpan now)
    {
        if (favoured is null || job.WaitingSince >= now)
        {
            return false;
        }

        return job == favoured
            ? now - turnBegan < Tidying
            : job.Route.Signal.Location == favoured.Route.Signal.Location || job.Holds.Overlaps(favoured.Holds);
    }

    private bool IsHeld(Undo undo) => jobs.Exists(job => !job.IsResting && job.Holds.Contains(undo));

    private bool IsTurnOver(Job job, TimeSpan now) =>
        job.WaitingSince == now || now - turnBegan > Turn || !jobs.Contains(job);

    private void TakeTurns(TimeSpan now)
    {
        foreach (var job in jobs)
        {
            job.WaitingSince = railway.ShowsProceed(job.Route.Signal) ? now : job.WaitingSince;
        }

        if (favoured is not null && IsTurnOver(favoured, now))
        {
            favoured.WaitingSince = now;
            favoured = null;
        }

        var slowest = favoured is null ? jobs.MinBy(job => job.WaitingSince) : null;
        if (slowest is not null && now - slowest.WaitingSince > Patience)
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

    private void PutBack(Undo undo)
    {
        int raised = undo.Raised;
        undo.NotBefore = railway.Now + (BetweenRounds / 2);
        if (guide.IsNeedless(undo.Command, railway.Shown))
        {
            undo.Done = raised;
            return;
        }

        foreach (var press in undo.WasRefused ? guide.Freeing(undo.Command) : [])
        {
            railway.Give(press);
        }

        railway.Give(undo.Command, accepted =>
        {
            undo.WasRefused = !accepted;
            if (accepted)
            {
                undo.Done = raised;
            }
        });
    }

    private List<Undo> Disturb(Command command)
    {
        List<Undo> raised = [];
        foreach (var back in guide.Undoing(command))
        {
            if (!undosByCommand.TryGetValue(back, out var undo))
            {
                undo = new(back);
                undosByCommand[back] = undo;
                undos.Add(undo);
            }

            undo.Raise();
            raised.Add(undo);
        }

        return raised;
    }

    private void Advance(Job job, TimeSpan now)
    {
        // After a train or a failure a signal clears only if it is put back and asked for again.
        bool startsAfresh = job.Next == 0 && railway.Shown(job.Route.Id) is not ("setting" or "set");
        if (startsAfresh && guide.Find(new(Verbs.Cancel, job.Route.Signal)) is { } cancel)
        {
            railway.Give(cancel);
        }

        if (job.Next < job.Commands.Count)
        {
            var command = job.Commands[job.Next++];
            Disturb(command);
            job.DueAt = now + Give(command);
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

    private sealed class Job(string train, Route route, IReadOnlyList<Command> commands, HashSet<Undo> holds)
    {
        public string Train => train;

        public Route Route => route;

        public IReadOnlyList<Command> Commands => commands;

        /// <summary>What must not be put back while it is at work.</summary>
        public HashSet<Undo> Holds => holds;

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
    private sealed class Undo(Command command)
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
