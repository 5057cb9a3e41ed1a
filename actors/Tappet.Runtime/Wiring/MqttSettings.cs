using System.Security.Cryptography.X509Certificates;

namespace Tappet.Runtime;

/// <summary>How a node reaches its real equipment.</summary>
/// <param name="Prefix">Begins the topic of the node's own marks.</param>
internal sealed record MqttSettings(
    HostPort Broker,
    string Prefix,
    IReadOnlyList<WiredInput> Inputs,
    IReadOnlyList<WiredOutput> Outputs
)
{
    public string? Username { get; init; }

    public string? Password { get; init; }

    /// <summary>Signs the broker's certificate. Null for plain TCP.</summary>
    public X509Certificate2Collection? Authority { get; init; }

    /// <summary>How long an input may go unrepeated.</summary>
    public TimeSpan Silence { get; init; } = Contact.Limit;

    /// <summary>Signals whose lamps nothing watches, and which are taken to be alight.</summary>
    public IReadOnlyList<Item> Unproved { get; init; } = [];
}

/// <param name="Payloads">The value that each payload stands for. Any other is the value that restricts.</param>
internal sealed record WiredInput(Item Item, string Topic, IReadOnlyDictionary<string, byte> Payloads);

/// <param name="Words">For each value.</param>
internal sealed record WiredOutput(Item Item, string Topic, IReadOnlyList<string> Words);
