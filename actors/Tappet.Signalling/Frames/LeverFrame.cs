namespace Tappet.Signalling;

/// <summary>
/// A signal box or a ground frame. What each lever works is said by the points, route or key that names it.
/// A box whose routes and points name the box itself is a panel, and one box may be both.
/// </summary>
internal sealed record LeverFrame(Item Id)
{
    public IReadOnlyList<Lever> Levers { get; init; } = [];

    public IReadOnlyList<TrainHold> Holds { get; init; } = [];

    public IReadOnlyList<Lamp> Lamps { get; init; } = [];

    /// <summary>The key that unlocks a ground frame. One without a key has only a padlock, and starts unlocked.</summary>
    public Item? Key { get; init; }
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
}

/// <summary>Remembers a train that came in under some levers, until the track that it stands on is clear.</summary>
internal sealed record TrainHold(Item Id, IReadOnlyList<Item> Levers, Item Track, EmergencyRelease? Release = null);

/// <summary>Frees a hold with the train still there, on a person's word that it is outside an envelope's stretch.</summary>
/// <param name="Wait">How long the levers must have been normal.</param>
/// <param name="Press">How long the button must be held.</param>
internal sealed record EmergencyRelease(Item Button, Item Lamp, TimeSpan Wait, TimeSpan Press, string Assumption, Item ClearOf);

/// <summary>A lamp that is lit only when its condition is known to hold.</summary>
internal sealed record Lamp(Item Id, Condition LitWhile);

internal enum LampState
{
    Dark,
    Lit,
    Flashing,
}
