using Tappet.Layout;

namespace Tappet.Runtime;

/// <summary>
/// What a journal belongs to: one version of a railway's data, and the locations that the journal holds.
/// </summary>
/// <param name="Part">
/// In order, the locations of a node that has only part of the railway. Null if it has them all.
/// </param>
internal sealed record Edition(Railway Railway, Interlocking Interlocking, IReadOnlyList<string>? Part = null)
{
    public IReadOnlyList<string> Locations => Part ?? [.. Railway.Locations.Select(location => location.Id)];

    /// <summary>How a journal stores it. That of a whole railway is the same however the railway is run.</summary>
    public string Binding => Part is null ? Railway.Canonical : $"{Railway.Canonical}\n{string.Join(' ', Part)}";

    public static Edition Of(Railway railway, IReadOnlyList<string>? part = null) =>
        new(railway, railway.BuildInterlocking(), part);

    public static Edition Of(Railway railway, Division division, Territory territory) =>
        new(railway, division.Interlocking, division.Territories.Count == 1 ? null : territory.Locations);
}
