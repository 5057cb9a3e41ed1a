using System.Security.Cryptography.X509Certificates;
using Tappet.Layout.Text;

namespace Tappet.Cluster.Tests;

/// <summary>Settings are only read here. Nothing listens on, or calls, any address in them.</summary>
public sealed class SettingsTests
{
    [Theory]
    [InlineData(false, "LISTEN=0.0.0.0:5181", "0.0.0.0:5181 is not on loopback, so \"tls\" is required")]
    [InlineData(
        false,
        "NODES__NODE_2__ADDRESS=b.example:5181",
        "b.example:5181 is not on loopback, so \"users\" is required"
    )]
    [InlineData(false, "URLS=https://127.0.0.1:5081", "an https URL needs \"tls\"")]
    [InlineData(true, "URLS=http://0.0.0.0:5081", "would carry tokens unencrypted")]
    [InlineData(true, "NODES__NODE_1__ADDRESS=a.example:5181", "its certificate is not for a.example")]
    [InlineData(true, "TLS__KEY=missing.key", "the certificates cannot be read")]
    [InlineData(true, "USERS__VIEWER__TOKEN_SHA256=secret", "is not 64 hexadecimal digits")]
    [InlineData(true, "USERS__VIEWER__ROLE=signaller", "user viewer has no \"locations\"")]
    [InlineData(false, "NODE=node-3", "$TAPPET_NODE:1:1: there is no node \"node-3\"")]
    [InlineData(false, "NODES__NODE_2__LOCATIONS=loop-1", "no node has loop-2")]
    [InlineData(false, "NODES__NODE_2__LOCATIONS=lop-2", "Did you mean \"loop-2\"?")]
    [InlineData(false, "NODES__NODE_3__LOCATIONS=loop-1 NODES__NODE_3__ADDRESS=127.0.0.1:1", "must share a journal")]
    [InlineData(false, "LISTEN=5181", "is not a host and a port")]
    [InlineData(false, "MQTT__BROKER=127.0.0.1:1 MQTT__PREFIX=a/#", "is not the name of one topic")]
    [InlineData(
        false,
        "MQTT__BROKER=127.0.0.1:1 MQTT__TOPICS__LOOP_2/TRACK/2MT__STATE=x",
        "this node has no equipment"
    )]
    [InlineData(
        false,
        "MQTT__BROKER=127.0.0.1:1 MQTT__TOPICS__LOOP_1/TRACK/1MT__STATE=x MQTT__TOPICS__LOOP_1/TRACK/1LT__STATE=x",
        "is used by track 1LT and track 1MT"
    )]
    public async Task Faulty_or_insecure_settings_are_refused(bool isSecure, string overrides, string fault)
    {
        await using var cluster = new ProcessCluster("2", parts: 2, isSecure: isSecure);
        var environment = overrides
            .Split(' ')
            .Select(pair => pair.Split('='))
            .ToDictionary(pair => $"TAPPET_{pair[0]}", pair => pair[1]);

        Assert.Contains(
            fault,
            Assert
                .Throws<BadInputException>(() => SettingsReader.Read(cluster.PathOf("node-1.conf"), environment))
                .Message
        );
    }

    [Fact]
    public void A_certificate_must_be_in_date_and_for_the_host_that_was_called()
    {
        Assert.Equal(
            [null, "is not for b.example", "has expired or is not yet valid"],
            [
                Objection(DateTimeOffset.UtcNow, "a.example"),
                Objection(DateTimeOffset.UtcNow, "b.example"),
                Objection(DateTimeOffset.UtcNow.AddYears(-3), "a.example"),
            ]
        );

        static string Objection(DateTimeOffset issued, string called)
        {
            using var certificates = new Certificates(issued);
            using var certificate = X509Certificate2.CreateFromPem(certificates.Issue("a", "a.example").Certificate);
            return new Trust(certificate, [X509Certificate2.CreateFromPem(certificates.Authority)]).Objection(
                certificate,
                [called]
            );
        }
    }

    [Fact]
    [Slow]
    public void Every_example_is_sound()
    {
        var examples = Directory
            .GetFiles(Path.Combine(AppContext.BaseDirectory, "config", "nodes"), "*.conf", SearchOption.AllDirectories)
            .Where(file => Path.GetFileName(file) != SettingsWriter.SharedFile)
            .ToList();

        Assert.NotEmpty(examples);
        Assert.All(examples, file =>
            Assert.Equal(
                Path.GetFileNameWithoutExtension(file),
                SettingsReader.Read(file, new Dictionary<string, string>()).Name
            )
        );
    }

    [Theory]
    [InlineData("cluster.yaml")]
    [InlineData("standby.yaml")]
    [Slow]
    public async Task A_compose_file_fits_the_settings_that_its_own_command_writes(string name)
    {
        string text = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docker", name));
        var yaml = new YamlDotNet.Serialization.DeserializerBuilder()
            .IgnoreUnmatchedProperties()
            .WithNamingConvention(YamlDotNet.Serialization.NamingConventions.CamelCaseNamingConvention.Instance)
            .Build();
        var services = yaml.Deserialize<Compose>(
            new YamlDotNet.Core.MergingParser(new YamlDotNet.Core.Parser(new StringReader(text)))
        ).Services;
        var folder = Directory.CreateTempSubdirectory("tappet-compose");
        try
        {
            string[] Arguments(string service) =>
                [.. services[service].Command.Select(word => word.Replace("/settings", folder.FullName))];
            Assert.Equal(0, (await CliRun.TappetAsync(Arguments("init"))).Exit);
            var nodes = services.Where(service => service.Value.Command?[0] == "node").ToList();
            foreach (var (service, node) in nodes)
            {
                var settings = SettingsReader.Read(Arguments(service)[^1], node.Environment ?? []);
                Assert.Equal(
                    (service, service, nodes.Count),
                    (settings.Name, settings.Addresses[service].Host, settings.Addresses.Count)
                );
                Assert.EndsWith($":{new Uri(settings.Urls[0]).Port}", Assert.Single(node.Ports));
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private sealed class Compose
    {
        public Dictionary<string, Service> Services { get; set; }
    }

    private sealed class Service
    {
        public string[] Command { get; set; }

        public string[] Ports { get; set; }

        public Dictionary<string, string> Environment { get; set; }
    }
}
