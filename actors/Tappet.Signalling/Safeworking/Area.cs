namespace Tappet.Signalling;

/// <summary>Tracks on which authorities are issued by the same people under the same rules.</summary>
internal sealed record Area(Item Id, IReadOnlyList<Item> Tracks, IReadOnlyList<AuthorityRule> Rules)
{
    public const int UsualCapacity = 3;

    /// <summary>How many authorities it can have at once.</summary>
    public int Capacity { get; init; } = UsualCapacity;

    /// <summary>The locations that may issue here, each perhaps only while a condition is known to hold.</summary>
    public IReadOnlyList<(string Location, Condition? While)> Issuers { get; init; } = [];

    /// <summary>The railway's other locations, which are refused.</summary>
    public IReadOnlyList<string> Strangers { get; init; } = [];
}

internal enum AuthorityKind
{
    /// <summary>Local Possession Authority.</summary>
    Lpa,

    /// <summary>Track Occupancy Authority.</summary>
    Toa,

    /// <summary>Track Work Authority.</summary>
    Twa,

    /// <summary>Absolute Signal Blocking.</summary>
    Asb,
    PilotStaffWorking,
    BlockWorking,

    /// <summary>A Special Proceed Authority, or authority to pass a signal at stop.</summary>
    SpecialProceed,
    Lookout,

    /// <summary>A warning of a Condition Affecting the Network.</summary>
    Can,
}

/// <summary>What one kind of authority needs in one area.</summary>
/// <param name="Protection">
/// Any one of these closes a way in. Each is some <see cref="Means"/> and confirmations, all of which are needed.
/// </param>
internal sealed record AuthorityRule(AuthorityKind Kind, IReadOnlyList<IReadOnlyList<string>> Protection)
{
    /// <summary>Stands in for <see cref="Protection"/> against trains that would come in running this way.</summary>
    public IReadOnlyDictionary<Side, IReadOnlyList<IReadOnlyList<string>>> ProtectionAgainst { get; init; } =
        new Dictionary<Side, IReadOnlyList<IReadOnlyList<string>>>();

    /// <summary>Particular <see cref="Safeguards"/> that it relies on whatever its limits.</summary>
    public IReadOnlyList<Condition.Is> AlsoNeeds { get; init; } = [];

    /// <summary>What a person must confirm before it is issued.</summary>
    public IReadOnlyList<string> Confirm { get; init; } = [];

    /// <summary>
    /// What a person must confirm before it is given up, unless <see cref="EndsBy"/> is known to hold.
    /// </summary>
    public IReadOnlyList<string> ConfirmToEnd { get; init; } = [];

    public Condition? EndsBy { get; init; }

    public bool IsOneAtATime { get; init; }

    /// <summary>After this it shows as overdue. No time ever ends it.</summary>
    public TimeSpan? Lasts { get; init; }

    public string Word => Variable.ValuesOf<AuthorityKind>()[(int)Kind];

    /// <summary>It keeps signalled trains out. The others are only recorded.</summary>
    public bool Locks => Kind is not (AuthorityKind.Lookout or AuthorityKind.Can);

    /// <summary>It is for one unsignalled train, which must have the line to itself and its points secured.</summary>
    public bool IsForATrain =>
        Kind is AuthorityKind.PilotStaffWorking or AuthorityKind.BlockWorking or AuthorityKind.SpecialProceed;
}

/// <summary>The ways of closing a way in, as railway data names them.</summary>
internal static class Means
{
    public const string Blocking = "blocking";
    public const string TwoSignals = "two-signals";
    public const string BookingOut = "booking-out";
    public const string Clipping = "clipping";
    public const string HandKey = "hand-key";
    public const string HalfStaff = "half-staff";
    public const string PilotStaff = "pilot-staff";
    public const string SignalKey = "signal-key";

    public static IReadOnlyList<string> All { get; } =
    [Blocking, TwoSignals, BookingOut, Clipping, HandKey, HalfStaff, PilotStaff, SignalKey];
}

/// <summary>What only a person can know, in any railway that has areas.</summary>
internal static class Confirmations
{
    public const string Kind = "confirmation";
    public const string TrackClear = "track-confirmed-clear";
    public const string Assurance = "neighbour-assurance";
    public const string Arrived = "arrived-complete";

    public static IReadOnlyDictionary<string, string> Wordings { get; } =
        new Dictionary<string, string>
        {
            [TrackClear] =
                "Whoever confirms that a track which reads occupied is clear has made sure that no train is on it.",
            [Assurance] = "A neighbour who gives an assurance lets no train into this railway towards the worksite.",
            [Arrived] =
                "Whoever confirms that a block-worked train has arrived "
                + "has made sure that all of it is out of the limits.",
        };

    public static Condition.Is Given(string name) => new(new Item(string.Empty, Kind, name), "given");
}
