using System.Net;
using System.Net.Sockets;
using System.Text;
using Tappet.App.Tests.Cli;

namespace Tappet.Cluster.Tests;

public sealed class ProcessTests
{
    [Fact]
    public async Task The_founder_can_be_killed_or_frozen_and_rejoins_by_itself_with_its_locks()
    {
        await using var rack = new Rack("2", parts: 2);
        await rack.StartAllAsync();
        await UntilMembersAsync();
        await rack.DoAsync("node-1", "set signal 2UM");
        await rack.UntilShownAsync("node-1", "signal", "2UM", "caution");

        await rack.FreezeAsync("node-1", true);
        await rack.UntilShownAsync("node-2", "signal", "2UM", "stop");
        await rack.FreezeAsync("node-1", false);
        await rack.UntilShownAsync("node-2", "signal", "2UM", "caution");

        await rack.KillAsync("node-1");
        await rack.UntilShownAsync("node-2", "signal", "2UM", "stop");
        await rack.DoAsync("node-2", "set signal 2DM");
        await rack.UntilShownAsync("node-2", "signal", "2DM", "caution", "clear");
        Assert.Equal(HttpStatusCode.OK, (await rack.Http.GetAsync(rack.Url("node-2", "/readyz"))).StatusCode);
        await rack.StartAsync("node-1");
        await rack.UntilShownAsync("node-1", "signal", "2UM", "caution");
        await UntilMembersAsync();

        Task UntilMembersAsync() =>
            rack.UntilAsync("both are members", async () =>
                (await rack.GetAsync("node-1", "/api/v1/cluster"))
                    .GetProperty("nodes")
                    .EnumerateArray()
                    .All(node => node.GetProperty("member").GetBoolean())
            );
    }

    [Fact]
    public async Task A_secured_cluster_turns_away_a_stranger_and_holds_each_user_to_their_role()
    {
        await using var rack = new Rack("2", parts: 2, isSecure: true);
        using (var other = new Certificates(DateTimeOffset.UtcNow))
        {
            var (certificate, key) = other.Issue("node-2", "127.0.0.1");
            File.WriteAllText(rack.PathOf("other.pem"), certificate + key);
            File.WriteAllText(
                rack.PathOf("both.pem"),
                other.Authority + File.ReadAllText(rack.PathOf("authority.pem"))
            );
        }

        await Task.WhenAll(
            rack.StartAsync("node-1"),
            rack.StartAsync(
                "node-2",
                ("TAPPET_TLS__CERTIFICATE", rack.PathOf("other.pem")),
                ("TAPPET_TLS__KEY", rack.PathOf("other.pem")),
                ("TAPPET_TLS__AUTHORITY", rack.PathOf("both.pem"))
            )
        );
        await rack.UntilLoggedAsync(
            "Node node-2 is turned away, because its certificate is not signed by this cluster's authority."
        );
        await rack.UntilLoggedAsync(
            "A caller is turned away, because its certificate is not signed by this cluster's authority."
        );
        Assert.DoesNotContain(rack.Log, line => line.Contains("contact-made"));
        await rack.KillAsync("node-2");
        await rack.StartAsync("node-2");
        await rack.UntilStatusAsync("node-1", "working");
        Assert.DoesNotContain(rack.Log, line => line.Contains("rejoining"));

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
            rack.LogIn(user);
            Assert.Equal(
                user is null ? HttpStatusCode.Unauthorized : HttpStatusCode.Forbidden,
                (await rack.TryAsync("node-1", command)).Status
            );
        }

        Assert.Equal(
            [HttpStatusCode.Unauthorized, HttpStatusCode.Unauthorized, HttpStatusCode.OK],
            [await GetAsync("/"), await GetAsync("/api/v1/state"), await GetAsync("/livez")]
        );
        Assert.Equal(
            [HttpStatusCode.Unauthorized, HttpStatusCode.SeeOther],
            [await LogInAsync("a guess"), await LogInAsync(rack.Token("signaller-2"))]
        );
        await rack.DoAsync("node-1", "set signal 2DM");
        Assert.Contains(
            "GivenBy  user: signaller-2",
            (await Ran.TappetAsync("journal", "--config", rack.PathOf("node-2.conf"))).Out
        );

        async Task<HttpStatusCode> GetAsync(string path) =>
            (await rack.Http.GetAsync(rack.Url("node-1", path))).StatusCode;

        async Task<HttpStatusCode> LogInAsync(string token) =>
            (
                await rack.Http.PostAsync(
                    rack.Url("node-1", "/login"),
                    new FormUrlEncodedContent([new("token", token)])
                )
            ).StatusCode;
    }

    [Fact(Timeout = 120_000)]
    public async Task Metrics_go_to_the_collector_that_is_named()
    {
        using var collector = new TcpListener(IPAddress.Loopback, 0);
        collector.Start();
        await using var rack = new Rack("1", parts: 1);
        var settings = SettingsReader.Read(
            rack.PathOf("node-1.conf"),
            new Dictionary<string, string> { ["TAPPET_OTLP"] = $"http://{collector.LocalEndpoint}/v1/metrics" }
        );
        var service = await NodeService.StartAsync(settings, new Logbook(TimeProvider.System), TimeProvider.System);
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
