namespace Tappet.Runtime.Tests;

/// <summary>
/// A journal that version 0.1.0 was writing when it was killed, and what it was caught in the middle of.
/// Its folder in Stored/format-1 has the commands that made it. Never write one afresh.
/// </summary>
internal sealed record ReleasedJournal
{
    public static IReadOnlyList<ReleasedJournal> All { get; } =
    [
        new()
        {
            Railway = "lithgow",
            Travelled = new("lithgow-coal-stage", "95.7", "16"),
            Behind = "38AT",
            Under = "39T",
            Ahead = "40T",
            Conflict = "reverse lever 40",
            Setting = new("lithgow-yard", "97.0", "96.6"),
            GrantUnheard = "97.0A",
            Unanswered = "97.0B",
            Cancelled = new("lithgow-coal-stage", "95.2", "93.8"),
            Unreleased = "B2T",
            LiftProtection = "unblock signal 96.7 by Civil",
            Snapshots = ["lithgow-coal-stage/box/lithgow-coal-stage"],
        },
        new()
        {
            Railway = "penrith-wallerawang",
            Travelled = new("springwood", "SD20", "SD4"),
            Behind = "117AT",
            Under = "117BT",
            Ahead = "SD18B",
            Conflict = "set signal SD2 to \"limit 77.493\"",
            Setting = new("springwood", "SD1", "SD3"),
            GrantUnheard = "SD1A",
            Unanswered = "SD1B",
            Cancelled = new("springwood", "SD5", "SD9"),
            Unreleased = "SDBT",
            LiftProtection = "restore key 38.9",
        },
        new()
        {
            Railway = "west-tamworth",
            Travelled = new("west-tamworth", "E up", "K up"),
            Behind = "ET",
            Under = "452.9T",
            Ahead = "452.5T",
            Conflict = "set signal \"K down\" to \"E down\"",
            Setting = new("west-tamworth", "Tamworth arrival", "Dennison up"),
            GrantUnheard = "454.3T",
            Unanswered = "453.7T",
            Cancelled = new("west-tamworth", "J down", "Platform down"),
            Unreleased = "JP",
            LiftProtection = "unblock signal \"Werris Creek arrival\" by Civil",
            Snapshots = ["west-tamworth/area/west-tamworth"],
        },
        new()
        {
            Railway = "wollongong-bomaderry",
            Travelled = new("unanderra", "WG1017U", "WG1027U"),
            Behind = "BT",
            Under = "1110BT",
            Ahead = "1027A",
            Conflict = "set signal WG1028U to WG1022U",
            Setting = new("dunmore", "43.5", "43.25"),
            GrantUnheard = "51AT",
            Unanswered = "Main",
            Cancelled = new("unanderra", "WG1011D", "WG1015D"),
            Unreleased = "1105AT",
            LiftProtection = "restore key \"Dapto 41.25-41.27\"",
        },
        new()
        {
            Railway = "granville-cabramatta",
            Travelled = new("yennora", "YA3", "Wool Siding"),
            Behind = "51AT",
            Under = "51BT",
            Ahead = "52T",
            Conflict = "call points 52 normal",
            Setting = new("fairfield", "S18.0", "S17.6"),
            GrantUnheard = "S18.0A",
            Unanswered = "S18.0B",
            Cancelled = new("yennora", "YA1", "YA3"),
            Unreleased = "YA1AT",
            LiftProtection = "unblock signal S18.1 by Civil",
            Snapshots = ["field", "yennora/box/yennora"],
        },
    ];

    public required string Railway { get; init; }

    /// <summary>The route that train T1 is part way through.</summary>
    public required StoredRoute Travelled { get; init; }

    /// <summary>A track of <see cref="Travelled"/> that has been released behind the train.</summary>
    public required string Behind { get; init; }

    /// <summary>The track that the train is on.</summary>
    public required string Under { get; init; }

    /// <summary>A track of <see cref="Travelled"/> that is clear, and locked ahead of the train.</summary>
    public required string Ahead { get; init; }

    /// <summary>A command that conflicts with the rest of <see cref="Travelled"/>.</summary>
    public required string Conflict { get; init; }

    /// <summary>A route that is waiting for two of its locks.</summary>
    public required StoredRoute Setting { get; init; }

    /// <summary>A track of <see cref="Setting"/> whose grant has not reached the signal.</summary>
    public required string GrantUnheard { get; init; }

    /// <summary>A track of <see cref="Setting"/> that the request has not reached.</summary>
    public required string Unanswered { get; init; }

    /// <summary>A route that was cancelled with no train near.</summary>
    public required StoredRoute Cancelled { get; init; }

    /// <summary>The track of <see cref="Cancelled"/> that the withdrawal has not reached.</summary>
    public required string Unreleased { get; init; }

    /// <summary>A command that would take away protection on which the authority relies.</summary>
    public required string LiftProtection { get; init; }

    /// <summary>The actors that recover from a snapshot.</summary>
    public IReadOnlyList<string> Snapshots { get; init; } = [];

    public PinnedJournal Pinned => new($"format-1/{Railway}");

    public static ReleasedJournal Of(string railway) => All.Single(journal => journal.Railway == railway);

    public string[] ReadLines(string file) => Pinned.ReadLines(file);

    public void UnpackInto(Scratch scratch) => Pinned.UnpackInto(scratch);
}

/// <summary>A route whose entry signal, and whose tracks that tests name, are at one location.</summary>
internal sealed record StoredRoute(string Location, string Entry, string Exit)
{
    public Item Item => new(Location, Kinds.Route, $"{Entry} to {Exit}");

    public Item Signal => new(Location, Kinds.Signal, Entry);

    public Item Track(string name) => new(Location, Kinds.Track, name);

    /// <summary>The line of <see cref="Holdings"/> which says that its signal holds a track.</summary>
    public string LockOn(string track) => Holdings.Lock(Track(track), Signal);
}
