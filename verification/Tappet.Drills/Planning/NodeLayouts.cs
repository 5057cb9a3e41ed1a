using System.Collections.Concurrent;
using Tappet.Layout;

namespace Tappet.Drills;

/// <summary>Ways of sharing a railway among nodes. Threads may share it.</summary>
internal sealed class NodeLayouts
{
    private static readonly int[] Sizes = [1, 2, 2, 2, 3, 3, 3, 4];

    private readonly ConcurrentDictionary<string, NodeLayout> known = [];
    private readonly Lazy<IReadOnlyList<string>[][]> usual;
    private readonly Railway railway;
    private readonly Interlocking interlocking;
    private readonly string[] locations;

    public NodeLayouts(Railway railway, Interlocking interlocking)
    {
        this.railway = railway;
        this.interlocking = interlocking;
        var tracks = railway.Scheme.Tracks.ToLookup(track => track.Id.Location, track => track.From);
        locations =
        [
            .. railway
                .Locations.Select(location => location.Id)
                .OrderBy(location => tracks[location].DefaultIfEmpty().Average()),
        ];
        usual = new(() => [.. Sizes.Select(Cut).Where(nodes => Of(nodes).Division.Flaw() is null)]);
    }

    /// <summary>A few that seeds choose from, each cutting the line into lengths.</summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<string>>> Usual => usual.Value;

    /// <param name="nodes">Locations that are left out share one more node.</param>
    public NodeLayout Of(IReadOnlyList<IReadOnlyList<string>> nodes)
    {
        string key = string.Join('|', nodes.Select(node => string.Join(' ', node)));
        return known.GetOrAdd(key, _ => Create(nodes));
    }

    private NodeLayout Create(IReadOnlyList<IReadOnlyList<string>> nodes)
    {
        IReadOnlyList<string> leftOut = [.. locations.Except(nodes.SelectMany(node => node))];
        var groups = nodes.Append(leftOut).Where(group => group.Count > 0);
        return new(railway, interlocking, [.. groups]);
    }

    /// <summary>Cuts the line into lengths for so many nodes, at places that the variant chooses.</summary>
    private IReadOnlyList<string>[] Cut(int size, int variant)
    {
        var random = new SeededRandom(variant);
        var cuts = Enumerable.Range(1, locations.Length - 1).OrderBy(_ => random.Fraction()).Take(size - 1);
        int[] starts = [0, .. cuts.Order(), locations.Length];
        return [.. starts.Zip(starts.Skip(1), (from, to) => locations[from..to])];
    }
}
