using System.Net;
using System.Net.Sockets;
using System.Text;
using Tappet.App.Hosting;

namespace Tappet.Cluster.Tests;

[Slow]
public sealed class ProcessTests
{
    [Fact]
    public async Task The_founder_can_be_killed_or_frozen_and_rejoins_by_itself_with_its_locks()
    {
        await using var cluster = new ProcessCluster("2", parts: 2);
        await cluster.StartAllAsync();
        await UntilMembersAsync();
        await cluster.DoAsync("node-1", "set signal 2UM");
        await cluster.UntilShownAsync("node-1", "signal", "2UM", "caution");

        await cluster.FreezeAsync("node-1", true);
        await cluster.UntilShownAsync("node-2", "signal", "2UM", "stop");
        await cluster.FreezeAsync("node-1", false);
        await cluster.UntilShownAsync("node-2", "signal", "2UM", "caution");

        await cluster.KillAsync("node-1");
        await cluster.UntilShownAsync("node-2", "signal", "2UM", "stop");
        await cluster.DoAsync("node-2", "set signal 2DM");
        await cluster.UntilShownAsync("node-2", "signal", "2DM", "caution", "clear");
        Assert.Equal(HttpStatusCode.OK, (await cluster.Http.GetAsync(cluster.Url("node-2", "/readyz"))).StatusCode);
        await cluster.StartAsync("node-1");
        await cluster.UntilShownAsync("node-1", "signal", "2UM", "caution");
        await UntilMembersAsync();

        Task UntilMembersAsync() =>
            cluster.UntilAsync("both are members", async () =>
                (await cluster.GetAsync("node-1", "/api/v1/cluster"))
                    .GetProperty("nodes")
                    .EnumerateArray()
                    .All(node => node.GetProperty("member").GetBoolean())
            );
    }

    [Fact]
    public async Task A_secured_cluster_turns_away_a_stranger_and_holds_each_user_to_their_role()
    {
        await using var cluster = new ProcessCluster("2", parts: 2, isSecure: true);
        using (var other = new Certificates(DateTimeOffset.UtcNow))
        {
            var (certificate, key) = other.Issue("node-2", "127.0.0.1");
            File.WriteAllText(cluster.PathOf("other.pem"), certificate + key);
            File.WriteAllText(
                cluster.PathOf("both.pem"),
                other.Authority + File.ReadAllText(cluster.PathOf("authority.pem"))
            );
        }

        await Task.WhenAll(
            cluster.StartAsync("node-1"),
            cluster.StartAsync(
                "node-2",
                ("TAPPET_TLS__CERTIFICATE", cluster.PathOf("other.pem")),
                ("TAPPET_TLS__KEY", cluster.PathOf("other.pem")),
                ("TAPPET_TLS__AUTHORITY", cluster.PathOf("both.pem"))
            )
        );
        await cluster.UntilLoggedAsync(
            "Node node-2 is turned away, because its certificate is not signed by this cluster's authority."
        );
        await cluster.UntilLoggedAsync(
            "A caller is turned away, because its certificate is not signed by this cluster's authority."
        );
        Assert.DoesNotContain(cluster.Log, line => line.Contains("contact-made"));
        await cluster.KillAsync("node-2");
        await cluster.StartAsync("node-2");
        await cluster.UntilStatusAsync("node-1", "working");
        Assert.DoesNotContain(cluster.Log, line => line.Contains("rejoining"));

        foreach (
            var (user, command) in new[]
            {
                ("viewer", "set signal 2DM"),
                ("signaller-1", "set signal 2DM"),
                ("signaller-2", "occupy track 2MT"),
                (null, "set signal 2DM"),
            }
        )
        {
            cluster.LogIn(user);
            Assert.Equal(
                user is null ? HttpStatusCode.Unauthorized : HttpStatusCode.Forbidden,
                (await cluster.TryAsync("node-1", command)).Status
            );
        }

        Assert.Equal(
            [HttpStatusCode.Unauthorized, HttpStatusCode.Unauthorized, HttpStatusCode.OK],
            [await GetAsync("/"), await GetAsync("/api/v1/state"), await GetAsync("/livez")]
        );
        Assert.Equal(
            [HttpStatusCode.Unauthorized, HttpStatusCode.SeeOther],
            [await LogInAsync("a guess"), await LogInAsync(cluster.Token("signaller-2"))]
        );
        await cluster.DoAsync("node-1", "set signal 2DM");
        Assert.Contains(
            "GivenBy  user: signaller-2",
            (await CliRun.TappetAsync("journal", "--config", cluster.PathOf("node-2.conf"))).Out
        );

        async Task<HttpStatusCode> GetAsync(string path) =>
            (await cluster.Http.GetAsync(cluster.Url("node-1", path))).StatusCode;

        async Task<HttpStatusCode> LogInAsync(string token) =>
            (
                await cluster.Http.PostAsync(
                    cluster.Url("node-1", "/login"),
                    new FormUrlEncodedContent([new("token", token)])
                )
            ).StatusCode;
    }

    [Fact(Timeout = 120_000)]
    public async Task Metrics_go_to_the_collector_that_is_named()
    {
        using var collector = new TcpListener(IPAddress.Loopback, 0);
        collector.Start();
        await using var cluster = new ProcessCluster("1", parts: 1);
        var settings = SettingsReader.Read(
            cluster.PathOf("node-1.conf"),
            new Dictionary<string, string> { ["TAPPET_OTLP"] = $"http://{collector.LocalEndpoint}/v1/metrics" }
        );
        var service = await NodeService.StartAsync(settings, new LogQueue(TimeProvider.System), TimeProvider.System);
        await service.Node.ExecuteAsync(
            new Layout.Commands.CommandReader(service.Node.Catalogue).Read("set signal 1DM", null)
        );

        // The last export is made as it stops.
        var stopping = Task.Run(async () => await service.DisposeAsync());
        using var connection = await collector.AcceptTcpClientAsync();
        string sent = await new StreamReader(connection.GetStream(), Encoding.Latin1).ReadToEndAsync();
        await stopping;
        Assert.All(["POST /v1/metrics", "tappet.command.duration", "tappet.journal.entries", "tappet.status"], text =>
            Assert.Contains(text, sent)
        );
    }
}
