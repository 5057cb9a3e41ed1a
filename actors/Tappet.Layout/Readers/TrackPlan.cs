namespace Tappet.Layout.Readers;

/// <summary>The tracks that could be read.</summary>
/// <param name="IsWhole">
/// Every track is here and all joints are sound. Otherwise a check of the whole plan would only repeat a fault.
/// </param>
internal sealed record TrackPlan(IReadOnlyList<Track> Tracks, bool IsWhole)
{
    private readonly Dictionary<Item, Track> byId = Tracks.ToDictionary(track => track.Id);

    /// <summary>Null for a track whose own data is faulty.</summary>
    public Track? Find(Item? id) => id is null ? null : byId.GetValueOrDefault(id);
}
