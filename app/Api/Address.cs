using System.Net;
using Tappet.App.Cli;

namespace Tappet.App.Api;

/// <summary>Where the API listens. It has no login, so that is always loopback.</summary>
internal static class Address
{
    public const string Default = "http://127.0.0.1:5080";

    /// <summary>Reads URLs that are separated by semicolons.</summary>
    /// <exception cref="UsageException">One is not a plain HTTP URL on loopback.</exception>
    public static string[] Read(string urls) => [.. urls.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).DefaultIfEmpty(urls).Select(ReadOne)];

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static string ReadOne(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || url is not { Scheme: "http", PathAndQuery: "/", UserInfo: "", Fragment: "" } || !IsLoopback(url.Host))
        {
            throw new UsageException($"--urls \"{text}\" is not an http address on loopback, such as {Default}. The API has no login, so it listens nowhere else.");
        }

        // "localhost" is two addresses, and the system cannot be asked for one free port on both.
        return $"http://{(url is { Host: "localhost", Port: 0 } ? IPAddress.Loopback : url.Host)}:{url.Port}";
    }
}
