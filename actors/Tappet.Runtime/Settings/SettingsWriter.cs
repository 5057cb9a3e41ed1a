using System.Buffers.Text;
using System.Security.Cryptography;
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
        WriteShared();
        using var certificates = IsSecure ? new Certificates(now) : null;
        foreach (var node in nodes)
        {
            WriteNode(node, certificates);
        }
    }

    private static string Quoted(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private static string List(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Quoted))}]";

    private void WriteShared()
    {
        bool isFile = !Layout.Railways.BuiltIn.Contains(railway) && File.Exists(railway);
        string source = isFile ? Path.Combine(".", Path.GetRelativePath(folder.Path, railway)) : railway;
        var nodeLines = nodes.Select(node =>
            $"  {node.Name} {{ address = {Quoted($"{node.Address}")}, locations = {List(node.Locations)} }}"
        );
        string users = IsSecure ? IssueTokens() : string.Empty;
        string text = $$"""
            # The same on every node.
            railway = {{Quoted(source)}}
            nodes {
            {{string.Join('\n', nodeLines)}}
            }
            {{users}}
            """;
        Save(SharedFile, text);
    }

    private void WriteNode(PlannedNode node, Certificates? certificates)
    {
        string host = node.Address.IsLoopback ? node.Address.Host : "0.0.0.0";
        List<string> lines = [$"include \"{SharedFile}\"", $"node = {node.Name}"];
        if (!node.Address.IsLoopback)
        {
            lines.Add($"listen = \"{node.Address with { Host = host }}\"");
        }

        string url = $"{(IsSecure ? "https" : "http")}://{new HostPort(host, node.ApiPort)}";
        lines.Add($"urls = {Quoted(url)}");
        lines.Add(PostgreSql is null ? $"data = {node.Name}" : $"postgresql = {Quoted(PostgreSql)}");
        if (certificates is not null)
        {
            var (certificate, key) = certificates.Issue(node.Name, node.Address.Host);
            Save("authority.pem", certificates.Authority);
            Save($"{node.Name}.pem", certificate);
            Save($"{node.Name}.key", key, isSecret: true);
            lines.Add(
                $"tls {{ certificate = \"{node.Name}.pem\", key = \"{node.Name}.key\", authority = \"authority.pem\" }}"
            );
        }

        Save($"{node.Name}.conf", string.Join('\n', lines) + "\n", isSecret: PostgreSql is not null);
    }

    /// <summary>Saves a new token for each user, and gives the settings that hold their hashes.</summary>
    private string IssueTokens()
    {
        List<(string Name, string Rights)> users = [("administrator", "role = administrator")];
        foreach (var (index, node) in nodes.DistinctBy(node => node.Locations[0]).Index())
        {
            users.Add(($"signaller-{index + 1}", $"role = signaller, locations = {List(node.Locations)}"));
        }

        users.Add(("viewer", "role = viewer"));

        List<string> tokens = [];
        List<string> settings = [];
        foreach (var (name, rights) in users)
        {
            string token = Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
            tokens.Add($"{name} {token}\n");
            settings.Add($"  {name} {{ {rights}, token-sha256 = \"{UserTokens.Hash(token)}\" }}\n");
        }

        Save(TokenFile, string.Concat(tokens), isSecret: true);
        return $"users {{\n{string.Concat(settings)}}}\n";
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
