using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>Writes a cluster's settings: one file that all nodes share, and one for each node.</summary>
/// <param name="railway">A built-in name or a path.</param>
internal sealed class SettingsWriter(OutputFolder folder, string railway, IReadOnlyList<PlannedNode> nodes)
{
    public const string SharedFile = "cluster.conf";
    public const string TokenFile = "tokens.txt";

    /// <summary>With certificates and logins. Off loopback there is no choice.</summary>
    public bool IsSecure
    {
        get => field || nodes.Any(node => !node.Address.IsLoopback);
        init;
    }

    /// <summary>A connection string, or null for a SQLite journal beside each node's file.</summary>
    public string? PostgreSql { get; init; }

    public string FileOf(PlannedNode node) => Path.Combine(folder.Path, $"{node.Name}.conf");

    /// <exception cref="UsageException">A file cannot be written.</exception>
    public void Write(DateTimeOffset now)
    {
        string source =
            Layout.Railways.BuiltIn.Contains(railway) || !File.Exists(railway)
                ? railway
                : Path.Combine(".", Path.GetRelativePath(folder.Path, railway));
        Save(
            SharedFile,
            $$"""
            # The same on every node.
            railway = {{Quoted(source)}}
            nodes {
            {{string.Join(
                '\n',
                nodes.Select(node =>
                    $"  {node.Name} {{ address = {Quoted($"{node.Address}")}, locations = {List(node.Locations)} }}"
                )
            )}}
            }
            {{(IsSecure ? Users() : string.Empty)}}
            """
        );
        using var certificates = IsSecure ? new Certificates(now) : null;
        foreach (var node in nodes)
        {
            string host = node.Address.IsLoopback ? node.Address.Host : "0.0.0.0";
            var text = new StringBuilder($"include \"{SharedFile}\"\nnode = {node.Name}\n")
                .Append(node.Address.IsLoopback ? string.Empty : $"listen = \"{node.Address with { Host = host }}\"\n")
                .Append("urls = ")
                .Append(Quoted($"{(IsSecure ? "https" : "http")}://{new HostPort(host, node.ApiPort)}"))
                .Append('\n')
                .Append(PostgreSql is null ? $"data = {node.Name}\n" : $"postgresql = {Quoted(PostgreSql)}\n");
            if (certificates?.Issue(node.Name, node.Address.Host) is var (certificate, key))
            {
                Save("authority.pem", certificates.Authority);
                Save($"{node.Name}.pem", certificate);
                Save($"{node.Name}.key", key, isSecret: true);
                text.Append(
                    null,
                    $"tls {{ certificate = \"{node.Name}.pem\", key = \"{node.Name}.key\", authority = \"authority.pem\" }}\n"
                );
            }

            Save($"{node.Name}.conf", $"{text}", isSecret: PostgreSql is not null);
        }
    }

    private static string Quoted(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private static string List(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Quoted))}]";

    private string Users()
    {
        var users = nodes
            .DistinctBy(node => node.Locations[0])
            .Select(
                (node, index) =>
                    (Name: $"signaller-{index + 1}", Rights: $"role = signaller, locations = {List(node.Locations)}")
            )
            .Prepend((Name: "administrator", Rights: "role = administrator"))
            .Append((Name: "viewer", Rights: "role = viewer"))
            .Select(user =>
                (user.Name, user.Rights, Token: Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32)))
            )
            .ToList();
        Save(TokenFile, string.Concat(users.Select(user => $"{user.Name} {user.Token}\n")), isSecret: true);
        return $"users {{\n{string.Concat(users.Select(user => $"  {user.Name} {{ {user.Rights}, token-sha256 = \"{UserTokens.Hash(user.Token)}\" }}\n"))}}}\n";
    }

    private void Save(string name, string text, bool isSecret = false)
    {
        string path = Path.Combine(folder.Path, name);
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (isSecret && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            // A file that is merely overwritten would keep its permissions.
            File.Delete(path);
            using var writer = new StreamWriter(path, options);
            writer.Write(text);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"{path} cannot be written: {error.Message}");
        }
    }
}
