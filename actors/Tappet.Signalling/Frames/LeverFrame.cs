namespace Tappet.Signalling;

/// <summary>
/// A signal box or a ground frame. What each lever works is said by the points, route or key that names it.
/// A box whose routes and points name the box itself is a panel, and one box may be both.
/// </summary>
internal sealed record LeverFrame(Item Id)
{
    public IReadOnlyList<Lever> Levers { get; init; } = [];

    public IReadOnlyList<TrainHold> Holds { get; init; } = [];

    public Controls Controls { get; init; } = new();

    /// <summary>
    /// The keys that unlock a ground frame, any one being enough. One without a key has only a padlock, and starts
    /// unlocked.
    /// </summary>
    public IReadOnlyList<Item> Keys { get; init; } = [];

    /// <summary>The lever in a box that frees a ground frame's electric lock.</summary>
    public Item? ReleasedBy { get; init; }

    public bool IsBookedOut { get; init; }

    /// <summary>A box takes no order for a signal, lever or set of points while this may hold.</summary>
    public Condition? DisabledWhile { get; init; }

    /// <summary>The locations from which a box can be worked, each while its condition is known to hold.</summary>
    public IReadOnlyList<(string Location, Condition While)> WorkedFrom { get; init; } = [];
}

/// <summary>A lever, or a release or releasing switch, which is locked like one.</summary>
internal sealed record Lever(Item Id)
{
    public Condition? LockedNormalWhile { get; init; }

    public Condition? LockedReverseWhile { get; init; }

    /// <summary>Must hold for it to be reversed. Until it is back, no lever of its frame may make this false.</summary>
    public Condition? Needs { get; init; }

    /// <summary>It has a clip that holds it where it stands.</summary>
    public bool HasClip { get; init; }

    /// <summary>The one key of its frame that frees it, where the others do not.</summary>
    public Item? Key { get; init; }
}

/// <summary>Remembers a train that came in under some levers, until the track that it stands on is clear.</summary>
internal sealed record TrainHold(Item Id, IReadOnlyList<Item> Levers, Item Track, EmergencyRelease? Release = null);

/// <summary>
/// Frees a hold with the train still there, on a person's word that it is outside an envelope's stretch.
/// </summary>
/// <param name="Wait">How long the levers must have been normal.</param>
/// <param name="Press">How long the button must be held.</param>
internal sealed record EmergencyRelease(
    Item Button,
    Item Lamp,
    TimeSpan Wait,
    TimeSpan Press,
    string Assumption,
    Item ClearOf
);
