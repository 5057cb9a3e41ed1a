namespace Tappet.Drills;

/// <summary>
/// Brings trains on, has their routes set, and takes them off where their journeys end. It cannot deadlock a single
/// line: a train is held at its first worked signal, clear of the others, until no earlier train has yet to come the
/// other way.
/// </summary>
internal sealed class TrainControl(IWorkplace railway, Signaller signaller, DrillStatistics statistics)
{
    private const int MostRunning = 4;
    private const int MostWaiting = 3;
    private static readonly TimeSpan LongStand = TimeSpan.FromSeconds(70);

    private readonly List<Working> running = [];
    private readonly List<Working> waiting = [];
    private TimeSpan remediedAt;
    private int offered;

    public bool IsIdle => running.Count + waiting.Count == 0;

    public bool HasWaiting => waiting.Count > 0;

    /// <summary>When a train last came on, reached another track or arrived.</summary>
    public TimeSpan LastProgress { get; private set; }

    /// <summary>When the train that has stood longest last moved, or null if none is on the railway.</summary>
    public TimeSpan? StandingSince => running.Count == 0 ? null : running.Min(train => train.MovedAt);

    /// <summary>Each train that has not arrived, with the route that it needs next if it is free to go.</summary>
    public IEnumerable<(string Text, Route? Route)> Unfinished =>
        [
            .. from train in running
            let route = train.IsHeld ? null : train.Ahead.FirstOrDefault()
            let awaited = route?.Id.ToString() ?? "another train"
            select ($"train {train.Name} on {train.On} at {train.On.Location} waits for {awaited}", route),
            .. waiting.Select(train => ($"train {train.Name} cannot come on at {train.Journey.From}", (Route?)null)),
        ];

    /// <summary>With too many waiting, the one that has waited longest is cancelled.</summary>
    public void Offer(Journey journey, int length)
    {
        waiting.Add(new($"T{++offered}", journey, Math.Min(length, journey.RoomToEnter)));
        if (waiting.Count > MostWaiting)
        {
            waiting.RemoveAt(0);
            statistics.TrainsCancelled++;
        }
    }

    public void Work()
    {
        running.RemoveAll(Follow);
        if (running.Count < MostRunning)
        {
            BringOneOn();
        }

        foreach (var train in running)
        {
            train.IsHeld = train.IsHeld && running.TakeWhile(other => other != train).Any(train.Opposes);
            Signal(train);
        }

        if (railway.Now - remediedAt > LongStand && (railway.Now - StandingSince > LongStand || HasWaiting))
        {
            remediedAt = railway.Now;
            signaller.Remedy();
        }

        signaller.Work();
    }

    private void BringOneOn()
    {
        foreach (var train in waiting)
        {
            if (MayComeOn(train) && railway.TryEnter(train.Name, train.Journey.Entrance, train.Length))
            {
                waiting.Remove(train);
                running.Add(train);
                train.MovedAt = railway.Now;
                LastProgress = train.MovedAt;
                statistics.TrainsEntered++;
                return;
            }
        }
    }

    private bool MayComeOn(Working train)
    {
        train.IsHeld = running.Exists(train.Opposes);
        bool isBlocked = running.Exists(other =>
            (other.IsHeld || other.IsAstray) && train.Meets(other, train.Journey.Tracks.Count)
        );
        bool wouldBlock = train.IsHeld && running.Exists(other => train.Meets(other, train.Unsignalled + 1));
        return !isBlocked && !wouldBlock;
    }

    /// <summary>Says whether its journey is over.</summary>
    private bool Follow(Working train)
    {
        var found = railway.Find(train.Name);
        var tracks = train.Journey.Tracks;
        bool isOver = found is null;
        if (found is { } at)
        {
            int head = tracks.IndexOf(at.Head);
            LastProgress = at.Head == train.On ? LastProgress : railway.Now;
            train.MovedAt = at.IsMoving ? railway.Now : train.MovedAt;

            // Its tail tells that it has been through its last track, even if its head was never seen there.
            bool hasArrived =
                at.Tail == tracks[^1]
                || (head == tracks.Count - 1 && !at.IsMoving)
                || (head < 0 && train.Head == tracks.Count - 1);
            train.IsAstray = !hasArrived && (train.IsAstray || head < 0 || (train.IsHeld && head > train.Unsignalled));
            train.On = at.Head;
            train.Head = Math.Max(head, train.Head);
            train.Tail = Math.Max(tracks.IndexOf(at.Tail), train.Tail);
            isOver = hasArrived || (train.IsAstray && (!at.IsMoving || at.Head == at.Tail));
        }

        if (isOver)
        {
            railway.Remove(train.Name);
            signaller.Keep(train.Name, []);
            LastProgress = railway.Now;
            if (train.IsAstray)
            {
                statistics.TrainsDiverted++;
            }
            else
            {
                statistics.TrainsCompleted++;
            }
        }

        return isOver;
    }

    /// <summary>
    /// Asks for the next route, and for the one after once that has cleared, unless a train in front would take it.
    /// </summary>
    private void Signal(Working train)
    {
        List<Route> wanted = [];
        foreach (var route in train.IsAstray ? [] : train.Ahead.Take(2))
        {
            bool isClear = railway.ShowsProceed(route.Signal);
            if ((train.IsHeld && !route.IsAutomatic) || IsBehindAnother(train, route))
            {
                break;
            }

            if (!route.IsAutomatic || (wanted.Count == 0 && !isClear && train.MovedAt < railway.Now))
            {
                signaller.Want(train.Name, route);
            }

            wanted.Add(route);
            if (!isClear)
            {
                break;
            }
        }

        signaller.Keep(train.Name, wanted);
    }

    /// <summary>Another train is between this one and the end of a route.</summary>
    private bool IsBehindAnother(Working train, Route route)
    {
        var tracks = train.Journey.Tracks;
        int count = tracks.IndexOf(route.Tracks[^1]) - train.Head + 1;
        return running.Exists(other => other != train && tracks.IndexOf(other.On, train.Head, count) >= 0);
    }

    private sealed class Working(string name, Journey journey, int length)
    {
        public string Name => name;

        public Journey Journey => journey;

        public int Length => length;

        /// <summary>The place of the last track that it can reach with no route set for it.</summary>
        public int Unsignalled { get; } =
            journey.Routes.TakeWhile(route => route.IsAutomatic).Sum(route => route.Tracks.Count);

        public Item On { get; set; } = journey.Tracks[0];

        public int Head { get; set; }

        public int Tail { get; set; }

        public TimeSpan MovedAt { get; set; }

        public bool IsHeld { get; set; }

        /// <summary>
        /// Someone else has signalled it off its journey or out of its turn. It is taken off, since it might never get
        /// out of the way.
        /// </summary>
        public bool IsAstray { get; set; }

        public IEnumerable<Route> Ahead => journey.Routes.Where((_, index) => journey.Berths[index] >= Head);

        public bool Opposes(Working other) =>
            other.Journey.Towards != journey.Towards && Meets(other, journey.Tracks.Count);

        /// <summary>Whether the other has yet to finish with anything that this needs for its first tracks.</summary>
        public bool Meets(Working other, int tracks) =>
            journey
                .Needs.Take(tracks)
                .Skip(Tail)
                .SelectMany(needs => needs)
                .Intersect(other.Journey.Needs.Skip(other.Tail).SelectMany(needs => needs))
                .Any();
    }
}
