namespace Tappet.Runtime.Tests;

/// <summary>
/// Opens the journal that version 0.1.0 left on each built-in railway. If a change to the format or the rules
/// fails one of these tests, users' journals need a migration.
/// </summary>
public sealed class ReleasedJournalTests : IDisposable
{
    private const int Patience = 120_000;

    /// <summary>The kinds of item that shown.txt lists, each with the state in which it is listed.</summary>
    private static readonly Dictionary<string, string> HeldStates = new()
    {
        [Kinds.Authority] = "in-force",
        [Kinds.Blocking] = "on",
        [Kinds.Key] = "out",
        [Kinds.Lever] = "reverse",
        [Kinds.Points] = "reverse",
        [Kinds.Switch] = "reverse",
        [Kinds.Track] = "occupied",
        [Kinds.Worksite] = "in-force",
    };

    private readonly Scratch scratch = new();

    public static TheoryData<string> Railways => [.. ReleasedJournal.All.Select(journal => journal.Railway)];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Railways))]
    public void The_whole_register_and_every_snapshot_are_read(string railway)
    {
        var journal = Unpack(railway);

        var counts = LiveRailway.ReadRegister(scratch).CountBy(line => line.Fact.Kind);

        Assert.Equal(journal.ReadLines("register.txt"), Sorted(counts.Select(kind => $"{kind.Key} {kind.Value}")));
        Assert.Equal(journal.Snapshots, Sorted(LiveRailway.ActorsWithSnapshots(scratch)));
    }

    [Theory]
    [MemberData(nameof(Railways))]
    public void The_journal_ends_with_a_route_half_released_and_handshakes_half_done(string railway)
    {
        var journal = Unpack(railway);

        var facts = new LatestFacts(scratch);

        Assert.Equal("releasing", facts.StateOf(journal.Travelled));
        Assert.Equal(("idle", "free"), facts.Handshake(journal.Travelled, journal.Behind));
        Assert.Equal(("withdrawn", "used"), facts.Handshake(journal.Travelled, journal.Under));
        Assert.Equal(("requested", "granted"), facts.Handshake(journal.Travelled, journal.Ahead));
        Assert.Equal("setting", facts.StateOf(journal.Setting));
        Assert.Equal(("requested", "granted"), facts.Handshake(journal.Setting, journal.GrantUnheard));
        Assert.Equal(("requested", "free"), facts.Handshake(journal.Setting, journal.Unanswered));
        Assert.Equal("releasing", facts.StateOf(journal.Cancelled));
        Assert.Equal(("withdrawn", "granted"), facts.Handshake(journal.Cancelled, journal.Unreleased));
    }

    [Theory(Timeout = Patience)]
    [MemberData(nameof(Railways))]
    public async Task The_train_keys_blocks_and_authority_are_as_they_were_left(string railway)
    {
        var journal = Unpack(railway);

        await using var live = await StartAsync(journal);

        Assert.Equal(journal.ReadLines("shown.txt"), Sorted(live.Describe(IsHeld)));
        Assert.Contains("authority", await live.RefuseAsync(journal.LiftProtection));
    }

    [Theory(Timeout = Patience)]
    [MemberData(nameof(Railways))]
    public async Task The_handshakes_finish_and_the_route_stays_locked_ahead_of_the_train(string railway)
    {
        var journal = Unpack(railway);

        await using var live = await StartAsync(journal);
        await live.PassAsync(10);

        var held = Holdings.Of(new RestartedRailway(scratch, journal.Pinned.ReadEdition()));
        Assert.Equal("set", live.StateOf(journal.Setting.Item));
        Assert.Contains(journal.Setting.LockOn(journal.GrantUnheard), held);
        Assert.Contains(journal.Setting.LockOn(journal.Unanswered), held);
        Assert.Equal("free", live.StateOf(journal.Cancelled.Item));
        Assert.Equal("stop", live.StateOf(journal.Cancelled.Signal));
        Assert.DoesNotContain(journal.Cancelled.LockOn(journal.Unreleased), held);

        Assert.Equal("releasing", live.StateOf(journal.Travelled.Item));
        Assert.DoesNotContain(journal.Travelled.LockOn(journal.Behind), held);
        Assert.Contains(journal.Travelled.LockOn(journal.Under), held);
        Assert.Contains(journal.Travelled.LockOn(journal.Ahead), held);
        Assert.Equal("stop", live.StateOf(journal.Travelled.Signal));
        Assert.Contains(journal.Travelled.Item.Name, await live.RefuseAsync(journal.Conflict));
        Assert.Empty(live.Incidents);
    }

    private static bool IsHeld(Item item, string state) => HeldStates.GetValueOrDefault(item.Kind) == state;

    private static string[] Sorted(IEnumerable<string> lines) => [.. lines.Order(StringComparer.Ordinal)];

    private ReleasedJournal Unpack(string railway)
    {
        var journal = ReleasedJournal.Of(railway);
        journal.UnpackInto(scratch);
        return journal;
    }

    private Task<LiveRailway> StartAsync(ReleasedJournal journal) =>
        LiveRailway.StartAsync(scratch, journal.Pinned.ReadEdition(), journal.Travelled.Location);

    /// <summary>The last value that the register gives for each stored variable, by its name in format 1.</summary>
    private sealed class LatestFacts(Scratch scratch)
    {
        private readonly ILookup<(string Actor, string Subject), string> values = LiveRailway
            .ReadRegister(scratch)
            .ToLookup(line => (line.Actor, line.Fact.Subject), line => line.Fact.Value);

        public string StateOf(StoredRoute route) => values[(route.Signal.Path, $"{route.Item}")].Last();

        /// <summary>Both ends of a route's lock on a track. A track that has never answered is free.</summary>
        public (string Claim, string Answer) Handshake(StoredRoute route, string track)
        {
            string claim = values[(route.Signal.Path, $"claim on track {track} for {route.Item}")].Last();
            string answer = values[(route.Track(track).Path, $"answer to {route.Item}")].LastOrDefault("free");
            return (claim, answer);
        }
    }
}
