using System.Collections.Immutable;

namespace Tappet.Field;

/// <summary>A train: where it lies, and what its driver has seen. Distances are in metres.</summary>
/// <param name="Speed">
/// In metres a second. It runs at this speed or stands. Zero is a train that moves only when told.
/// </param>
/// <param name="Ways">The ways that it is on, from tail to head. Either end of it may be beyond a boundary.</param>
/// <param name="Head">How far its head is along the last of them.</param>
internal sealed record Train(string Name, double Length, double Speed, ImmutableList<Way> Ways, double Head)
{
    /// <summary>The signal ahead that it has seen at proceed, and may pass until <see cref="MayPassUntil"/>.</summary>
    public Item? Seen { get; init; }

    public TimeSpan MayPassUntil { get; init; }

    /// <summary>The indicator ahead shows proceed, or went to stop too late for it.</summary>
    public bool PassesIndicator { get; init; }

    public bool CannotStop { get; init; }

    /// <summary>What detectors can find in it.</summary>
    public ImmutableList<string> Attributes { get; init; } = [];

    /// <summary>When it appeared. No crossing could have known of it before then.</summary>
    public TimeSpan? Since { get; init; }

    /// <summary>It has had an accident, and moves no more.</summary>
    public bool IsWrecked { get; init; }

    public bool IsByHand => Speed == 0;

    public Way Front => Ways[^1];

    public bool IsOn(Item track) => Ways.Exists(way => way.Track == track);

    /// <summary>How far its tail is along the first of its ways. It is negative beyond a boundary.</summary>
    public double Tail(Topology topology) =>
        Ways.Take(Ways.Count - 1).Sum(way => topology[way.Track].Length) + Head - Length;

    /// <summary>Part of it is on one of these tracks, within the envelope's stretch.</summary>
    public bool IsInside(Envelope envelope, IReadOnlyList<Item> tracks, Topology topology) =>
        Extent(topology)
            .Any(part =>
                tracks.Contains(part.Track)
                && part.From < envelope.To - Driver.Tolerance
                && part.To > envelope.From + Driver.Tolerance
            );

    /// <summary>The kilometrages between which it covers each track.</summary>
    public IEnumerable<(Item Track, double From, double To)> Extent(Topology topology)
    {
        for (int i = 0; i < Ways.Count; i++)
        {
            var track = topology[Ways[i].Track];
            double start = i == 0 ? Math.Max(Tail(topology), 0) : 0;
            double end = i == Ways.Count - 1 ? Math.Min(Head, track.Length) : track.Length;
            yield return Ways[i].In.Side == Side.Up
                ? (track.Id, track.From + start, track.From + end)
                : (track.Id, track.To - end, track.To - start);
        }
    }
}
