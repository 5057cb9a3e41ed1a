namespace Tappet.Proof;

/// <summary>The hazards of keys, and of the frames that they and releases open.</summary>
/// <param name="scheme">What the railway's author intended.</param>
internal sealed class KeyHazards(Works works, Scheme scheme)
{
    private readonly Dictionary<Item, Item?> releases = scheme.Keys.ToDictionary(key => key.Id, key => key.ReleasedBy);

    public IEnumerable<Case> InTwoPlaces()
    {
        var inFrames =
            from frame in scheme.Frames
            from key in frame.Keys
            select (Key: key, Place: frame.Id, IsThere: IsUsing(frame, key));
        var trapped =
            from key in scheme.Keys
            where key.ReleasedBy?.Kind == Kinds.Key
            select (Key: key.ReleasedBy!, Place: key.Id, IsThere: IsOut(key.Id));
        return from places in inFrames.Concat(trapped).GroupBy(each => each.Key)
            from each in places
            let inAnotherLock = Expr.Any(
                places.Where(other => other.Place != each.Place).Select(other => other.IsThere)
            )
            select new Case(
                $"{each.Key} is in the lock of {each.Place} and somewhere else too",
                each.IsThere & (!IsOut(each.Key) | inAnotherLock),
                [each.Key, each.Place]
            );
    }

    public IEnumerable<Case> FramesWithoutRelease() =>
        from frame in scheme.Frames
        from way in frame
            .Keys.Select(key => (Release: releases[key], InUse: IsUsing(frame, key)))
            .Append((Release: frame.ReleasedBy, InUse: IsInUse(frame)))
        let lever = works.FindOrNull<LeverRules>(way.Release)
        where lever is not null
        select new Case($"{frame.Id} is open without {lever.Id}", way.InUse & !lever.IsEngaged, [frame.Id, lever.Id]);

    private Expr IsOut(Item key) => works.Find<KeyRules>(key).IsOut;

    private Expr IsInUse(LeverFrame frame)
    {
        var rules = works.Find<FrameRules>(frame.Id);
        return rules.IsOpen | rules.IsWorking;
    }

    /// <summary>
    /// A frame that is in use has this key unless it has asked for another of its keys, so one that has asked for none
    /// counts as having them all.
    /// </summary>
    private Expr IsUsing(LeverFrame frame, Item key)
    {
        var loans = works.Find<FrameRules>(frame.Id).Lock?.Loans ?? [];
        var askedForAnother = Expr.Any(loans.Where(loan => loan.Key.Id != key).Select(loan => loan.Claim.IsRequested));
        return IsInUse(frame) & !askedForAnother;
    }
}
