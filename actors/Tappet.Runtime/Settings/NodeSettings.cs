using Tappet.Layout;

namespace Tappet.Runtime;

/// <summary>One node's settings, read and checked.</summary>
/// <param name="Addresses">Where each node is reached, this one included.</param>
/// <param name="Data">The folder of its SQLite journal, unless it has one in <see cref="PostgreSql"/>.</param>
internal sealed record NodeSettings(
    string Name,
    Railway Railway,
    Division Division,
    IReadOnlyDictionary<string, HostPort> Addresses,
    HostPort Listen,
    string[] Urls,
    string Data
)
{
    /// <summary>A connection string.</summary>
    public string? PostgreSql { get; init; }

    /// <summary>Null for a simulated field.</summary>
    public MqttSettings? Mqtt { get; init; }

    public Trust? Trust { get; init; }

    /// <summary>By the SHA-256 of each one's token, in lower-case hexadecimal. With none, there is no login.</summary>
    public IReadOnlyDictionary<string, Caller> Users { get; init; } = new Dictionary<string, Caller>();

    /// <summary>Where metrics are sent, if anywhere.</summary>
    public Uri? Otlp { get; init; }

    public Territory Own => Division.Territories.Single(territory => territory.Nodes.Contains(Name));

    public Edition Edition => Edition.Of(Railway, Division, Own);
}
