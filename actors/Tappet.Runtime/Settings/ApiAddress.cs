using System.Net;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>Where the API listens. URLs are separated by semicolons.</summary>
internal static class ApiAddress
{
    public const string Default = "http://127.0.0.1:5080";

    /// <summary>For an API that has no login.</summary>
    /// <exception cref="UsageException">One is not a plain HTTP URL on loopback.</exception>
    public static string[] Read(string urls) =>
        Read(
            urls,
            url => url.Scheme == Uri.UriSchemeHttp && IsLoopback(url.Host),
            text =>
                $"--urls \"{text}\" is not an http address on loopback, such as {Default}. "
                + "The API has no login, so it listens nowhere else."
        );

    /// <exception cref="UsageException">One is not an HTTP or HTTPS URL.</exception>
    public static string[] ReadAny(string urls) =>
        Read(
            urls,
            url => url.Scheme is "http" or "https",
            text => $"\"{text}\" is not an http or https address, such as {Default}."
        );

    public static bool IsLoopback(string host) => HostPort.IsLoopbackHost(host);

    private static string[] Read(string urls, Func<Uri, bool> isAllowed, Func<string, string> refusal)
    {
        var texts = urls.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        List<string> addresses = [];
        foreach (string text in texts.DefaultIfEmpty(urls))
        {
            if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || !IsBare(url) || !isAllowed(url))
            {
                throw new UsageException(refusal(text));
            }

            // "localhost" is two addresses, and the system cannot be asked for one free port on both.
            string host = url is { Host: "localhost", Port: 0 } ? $"{IPAddress.Loopback}" : url.Host;
            addresses.Add($"{url.Scheme}://{host}:{url.Port}");
        }

        return [.. addresses];
    }

    private static bool IsBare(Uri url) => url is { PathAndQuery: "/", UserInfo: "", Fragment: "" };
}
