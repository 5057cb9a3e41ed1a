using System.Net;

namespace Tappet.Runtime;

/// <summary>A host and a TCP port.</summary>
/// <param name="Host">A name or an address. One of IPv6 has no brackets.</param>
internal sealed record HostPort(string Host, int Port)
{
    public bool IsLoopback => IsLoopbackHost(Host);

    public static bool IsLoopbackHost(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>Reads "host:port".</summary>
    public static HostPort? Parse(string text) =>
        Uri.TryCreate($"tcp://{text}", UriKind.Absolute, out var url)
        && url is { Port: > 0, PathAndQuery: "/", UserInfo: "", Fragment: "" }
            ? new(url.IdnHost, url.Port)
            : null;

    public override string ToString() => Host.Contains(':') ? $"[{Host}]:{Port}" : $"{Host}:{Port}";
}
