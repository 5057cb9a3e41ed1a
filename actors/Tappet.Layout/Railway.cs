using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout;

/// <summary>A railway whose data has been read and checked.</summary>
/// <param name="Name">Its title, for people.</param>
/// <param name="Canonical">
/// Its data in one fixed form, without comments, layout or descriptive text. Two files that mean the same railway give
/// the same form, and a journal belongs to it.
/// </param>
internal sealed record Railway(string Name, Scheme Scheme, string Canonical)
{
    public const double DefaultLineSpeed = 60 / 3.6;

    public required RailwaySource Source { get; init; }

    /// <summary>Tells whether other data is this railway's, only spelt differently.</summary>
    public required DataMeaning Meaning { get; init; }

    public IReadOnlyList<Location> Locations { get; init; } = [];

    /// <summary>Everything in the data, whether or not it has rules, with where it comes from.</summary>
    public IReadOnlyList<Listing> Listings { get; init; } = [];

    /// <summary>The author's named assumptions, each with its wording.</summary>
    public IReadOnlyDictionary<string, string> Assumptions { get; init; } = new Dictionary<string, string>();

    /// <summary>In metres a second: the speed of a simulated train that is given none.</summary>
    public double LineSpeed { get; init; } = DefaultLineSpeed;

    /// <summary>Hints for diagrams: of two tracks side by side, the one with the lower number is drawn above.</summary>
    public IReadOnlyDictionary<Item, int> Rows { get; init; } = new Dictionary<Item, int>();

    /// <summary>
    /// For each signal whose routes are written out, those that would be derived in their place. They are only for
    /// comparing.
    /// </summary>
    public IReadOnlyDictionary<Item, IReadOnlyList<Route>> Derivable { get; init; } =
        new Dictionary<Item, IReadOnlyList<Route>>();

    public ulong DataHash => HashOf(Canonical);

    public static ulong HashOf(string canonical) =>
        BinaryPrimitives.ReadUInt64BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(canonical)));

    public Interlocking BuildInterlocking() => new(Scheme, DataHash);
}

internal sealed record Location(string Id, string Name);

/// <param name="Description">What it is, in a few words: "Down Main, 155.250km to 155.560km (310m)".</param>
/// <param name="Source">The document that states it.</param>
/// <param name="Assumed">What about it is assumed, and why.</param>
internal sealed record Listing(Item Item, string Description, string? Source, string? Assumed, Place Place);
