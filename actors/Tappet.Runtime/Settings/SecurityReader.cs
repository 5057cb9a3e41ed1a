using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Tappet.Layout;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>Reads a node's certificates and users, and refuses to go off loopback without them.</summary>
internal static class SecurityReader
{
    private const string UseInit = "\"tappet cluster init\" writes certificates, tokens and the settings for them.";

    private static readonly string[] Files = ["certificate", "key", "authority"];

    /// <param name="host">The name by which other nodes call this one.</param>
    public static Trust? Trust(ConfigObject data, string host)
    {
        if (data.Child("tls", Files) is not { } tls)
        {
            return null;
        }

        Array.ForEach(Files, key => tls.Require(key, $"\"{key}.pem\""));
        if (Files.Select(tls.Text).ToArray() is not [{ } certificate, { } key, { } authority])
        {
            return null;
        }

        try
        {
            // Windows cannot serve TLS with a key that has only ever been in PEM.
            using var pem = X509Certificate2.CreateFromPemFile(
                SettingValues.PathOf(certificate),
                SettingValues.PathOf(key)
            );
            var trust = new Trust(X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), []);
            trust.Authority.ImportFromPemFile(SettingValues.PathOf(authority));
            if (trust.Objection(trust.Own, [host]) is { } objection)
            {
                tls.DefiniteFault(
                    certificate.Place,
                    $"other nodes would turn this one away, because its certificate {objection}",
                    UseInit
                );
            }

            return trust;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            tls.DefiniteFault(tls.Place, $"the certificates cannot be read: {error.Message}", UseInit);
            return null;
        }
    }

    public static Dictionary<string, Caller> Users(ConfigObject data, Railway railway)
    {
        Dictionary<string, Caller> users = [];
        foreach (var field in data.Table("users"))
        {
            var user = data.Part(field.Value, $"user {field.Key}", "role", "locations", "token-sha256");
            user.Require("role", "viewer");
            user.Require("token-sha256", "\"the SHA-256 of the token\"");
            var role = user.Choice<UserRole>("role");
            if (role == UserRole.Signaller)
            {
                user.Require("locations", $"[{railway.Locations[0].Id}]");
            }
            else if (role is not null)
            {
                user.Forbid("only a signaller is tied to locations", "locations");
            }

            if (user.Text("token-sha256") is not { } hash)
            {
                continue;
            }

            string key = hash.Text.ToLowerInvariant();
            if (hash.Text.Length != 2 * SHA256.HashSizeInBytes || !hash.Text.All(char.IsAsciiHexDigit))
            {
                user.DefiniteFault(
                    hash.Place,
                    "\"token-sha256\" is not 64 hexadecimal digits",
                    "Give the hash of the token, not the token."
                );
            }
            else if (!users.TryAdd(key, new Caller(field.Key, role ?? UserRole.Viewer, user.Locations(railway))))
            {
                user.DefiniteFault(
                    hash.Place,
                    $"users {users[key].Name} and {field.Key} have the same token",
                    "Give each their own, so that the register can tell them apart."
                );
            }
        }

        return users;
    }

    public static void CheckExposure(ConfigObject data, NodeSettings settings)
    {
        var urls = settings.Urls.Select(url => new Uri(url)).ToList();
        var open = urls.FindAll(url => !ApiAddress.IsLoopback(url.Host));
        var exposedNode = settings
            .Addresses.Values.Append(settings.Listen)
            .FirstOrDefault(address => !address.IsLoopback);
        string? exposed = exposedNode?.ToString() ?? open.FirstOrDefault()?.Authority;
        if (settings.Trust is null && (exposed is not null || urls.Exists(url => url.Scheme == Uri.UriSchemeHttps)))
        {
            data.DefiniteFault(
                data.Place,
                exposed is null
                    ? "an https URL needs \"tls\""
                    : $"{exposed} is not on loopback, so \"tls\" is required",
                UseInit
            );
        }

        if (exposed is not null && settings.Users.Count == 0)
        {
            data.DefiniteFault(data.Place, $"{exposed} is not on loopback, so \"users\" is required", UseInit);
        }

        if (open.Find(url => url.Scheme == Uri.UriSchemeHttp) is { } plain)
        {
            data.DefiniteFault(
                data.PlaceOf("urls"),
                $"{Spelling.Quote(plain.OriginalString)} is not on loopback, and would carry tokens unencrypted",
                "Use https."
            );
        }
    }
}
