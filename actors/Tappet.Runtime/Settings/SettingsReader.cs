using System.Collections;
using Tappet.Layout;
using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>
/// Reads a node's settings as strictly as railway data is read. It opens no socket and writes nothing.
/// </summary>
internal static class SettingsReader
{
    private static readonly string[] Keys =
    [
        "node",
        "railway",
        "nodes",
        "listen",
        "urls",
        "data",
        "postgresql",
        "tls",
        "users",
        "mqtt",
        "otlp",
    ];

    /// <exception cref="BadInputException">
    /// They are faulty, or would be open to the network without certificates and logins.
    /// </exception>
    /// <param name="edition">Gives the railway to use in place of the one that they name.</param>
    public static NodeSettings Read(string file, IDictionary environment, Func<Railway, Railway>? edition = null)
    {
        var faults = new Faults();
        var data = Parse(file, environment, faults);
        data.Require("node", "node-1");
        data.Require("railway", "railway.conf");
        data.Require("nodes", "{ node-1 { address = \"127.0.0.1:5181\", locations = [...] } }");
        var named = data.Text("node");
        var source = data.Text("railway");
        faults.ThrowIfAny();

        bool isPath = source!.Text.AsSpan().ContainsAny("./\\");
        var railway = Railways.Load(isPath ? SettingValues.PathOf(source) : source.Text);
        railway = edition?.Invoke(railway) ?? railway;
        var nodes = data.Table("nodes").Select(field => ReadNode(data, field, railway)).ToList();
        var own = nodes.Find(node => Spelling.Key(node.Name) == Spelling.Key(named!.Text));
        if (own is null)
        {
            faults.Add(
                named!.Place,
                $"there is no node {Spelling.Quote(named.Text)} in \"nodes\"",
                $"It has {string.Join(", ", nodes.Select(node => node.Name))}."
            );
        }

        faults.ThrowIfAny();
        var settings = new NodeSettings(
            own!.Name,
            railway,
            Divide(data, railway, nodes),
            nodes.ToDictionary(node => node.Name, node => node.Address!),
            data.HostPort("listen") ?? own.Address!,
            Urls(data),
            DataFolderOf(data, file, own.Name)
        )
        {
            PostgreSql = data.Text("postgresql")?.Text,
            Trust = SecurityReader.Trust(data, own.Address!.Host),
            Users = SecurityReader.Users(data, railway),
            Otlp = Otlp(data),
        };
        faults.ThrowIfAny();
        settings = settings with { Mqtt = MqttReader.Read(data, settings.Division, settings.Own) };
        CheckJournal(data, settings);
        SecurityReader.CheckExposure(data, settings);
        faults.ThrowIfAny();
        return settings;
    }

    private static ConfigObject Parse(string file, IDictionary environment, Faults faults)
    {
        var damage = new SyntaxDamage();
        var root = Overrides.Apply(HoconReader.Read(file, new DiskFiles(), faults, damage), environment, Keys);
        faults.ThrowIfAny();
        return new(new Draft(faults, damage), string.Empty, "a node's settings", root.Place, root, Keys);
    }

    private static string DataFolderOf(ConfigObject data, string file, string node) =>
        data.Text("data") is { } folder
            ? SettingValues.PathOf(folder)
            : Path.Combine(Path.GetDirectoryName(file) ?? string.Empty, "tappet-data", node);

    private static Listed ReadNode(ConfigObject data, HoconField field, Railway railway)
    {
        var node = data.Part(field.Value, $"node {field.Key}", "address", "locations");
        node.Require("address", "\"127.0.0.1:5181\"");
        node.Require("locations", $"[{railway.Locations[0].Id}]");
        return new(field.Key, node.Place, node.HostPort("address"), node.Locations(railway));
    }

    private static void CheckClashes(ConfigObject data, List<Listed> nodes)
    {
        foreach (var (index, node) in nodes.Index())
        {
            foreach (var other in nodes.Take(index))
            {
                if (other.Address == node.Address)
                {
                    data.DefiniteFault(
                        node.Place,
                        $"nodes {other.Name} and {node.Name} have the same address",
                        "Give each a port of its own."
                    );
                }

                bool isStandbyPair = other.Locations.SequenceEqual(node.Locations);
                if (!isStandbyPair && other.Locations.Intersect(node.Locations).FirstOrDefault() is { } shared)
                {
                    data.DefiniteFault(
                        node.Place,
                        $"nodes {other.Name} and {node.Name} both have {shared}",
                        "Give it to one of them, or give both exactly the same locations to make a standby pair."
                    );
                }
            }
        }
    }

    private static Division Divide(ConfigObject data, Railway railway, List<Listed> nodes)
    {
        CheckClashes(data, nodes);
        var hosted = nodes.SelectMany(node => node.Locations);
        var left = railway.Locations.Select(location => location.Id).Except(hosted).ToList();
        if (left.Count > 0)
        {
            data.DefiniteFault(
                data.PlaceOf("nodes"),
                $"no node has {string.Join(", ", left)}",
                "Every location needs a node."
            );
        }

        data.Draft.DefiniteFaults.ThrowIfAny();
        var territories = nodes
            .GroupBy(node => node.Locations[0])
            .Select(group => new Territory(group.First().Locations, group.Select(node => node.Name)));
        var division = new Division(railway.BuildInterlocking(), territories);
        return division.Flaw() is { } flaw
            ? throw new BadInputException(data.PlaceOf("nodes"), flaw, "Put two of them on one node.")
            : division;
    }

    private static string[] Urls(ConfigObject data)
    {
        try
        {
            return ApiAddress.ReadAny(data.Text("urls")?.Text ?? ApiAddress.Default);
        }
        catch (UsageException error)
        {
            data.DefiniteFault(data.PlaceOf("urls"), error.Message, string.Empty);
            return [];
        }
    }

    private static Uri? Otlp(ConfigObject data)
    {
        if (data.Text("otlp") is not { } text)
        {
            return null;
        }

        if (Uri.TryCreate(text.Text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https")
        {
            return url;
        }

        data.DefiniteFault(
            text.Place,
            $"{Spelling.Quote(text.Text)} is not an http or https URL",
            "Write it as in otlp = \"http://127.0.0.1:4318/v1/metrics\"."
        );
        return null;
    }

    private static void CheckJournal(ConfigObject data, NodeSettings settings)
    {
        if (settings.PostgreSql is not null)
        {
            data.Forbid("the journal is in PostgreSQL", "data");
        }
        else if (settings.Own.Nodes.Count > 1)
        {
            data.DefiniteFault(
                data.PlaceOf("node"),
                $"nodes {string.Join(" and ", settings.Own.Nodes)} have the same locations, so they must share a journal",
                "Give each the same \"postgresql\"."
            );
        }
    }

    private sealed record Listed(string Name, Place Place, HostPort? Address, List<string> Locations);
}
