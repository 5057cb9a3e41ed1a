using System.Net;
using System.Net.Http.Json;
using Tappet.App;
using Tappet.App.Hosting;
using Tappet.Layout;
using Tappet.Runtime;

namespace Tappet.Panel.Tests;

/// <summary>A railway served from this process on a free loopback port, with a journal of its own.</summary>
internal sealed class ServedRailway(Service service, DirectoryInfo folder) : IAsyncDisposable
{
    /// <summary>
    /// A loop worked from a panel, with names that would be markup or a formula if they were not kept as text.
    /// </summary>
    public const string Loop = """
        #       1>        <2  3>       <4
        #   -- A ---- B ---- Main ---- C ---- D --
        #              `---- Loop ----'
        railway.name = "<script>alert(1)</script>"
        locations.loop {
          name = "<img src=x onerror=alert(1)> & co"
          box {
            buttons."<b>bell".hold = 1s
            latches.rung { set-by = "button <b>bell pressed", reset-by = "track D occupied" }
            alarms.slip.raised-by = "detector slip tripped"
          }
          detectors.slip {}
          tracks {
            A { from = 0m, to = 800m, up = boundary, down = B }
            B { from = 800m, to = 900m, up = A, down { points = 51, normal = Main, reverse = "</text>=1+1" } }
            Main { from = 900m, to = 1300m, up = B, down = C }
            "</text>=1+1" { from = 900m, to = 1300m, up = B, down = C }
            C { from = 1300m, to = 1400m, up { points = 52, normal = Main, reverse = "</text>=1+1" }, down = D }
            D { from = 1400m, to = 2200m, up = C, down = boundary }
          }
          points { 51 {}, 52 {} }
          signals {
            1 { on = A, facing = down }
            2 { on = Main, facing = up }
            3 { on = Main, facing = down }
            4 { on = D, facing = up }
            5 { on = "</text>=1+1", facing = down }
            6 { on = "</text>=1+1", facing = up }
          }
        }
        """;

    public LiveNode Node => service.Node;

    public string Url => service.Urls.Single();

    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(service.Urls.Single()) };

    /// <param name="railway">A built-in name, or the data itself.</param>
    public static async Task<ServedRailway> StartAsync(string railway)
    {
        var folder = Directory.CreateTempSubdirectory("tappet");
        return new(
            await Service.StartAsync(
                () => railway.Contains('{') ? Railways.Parse(railway) : Railways.Load(railway),
                folder.FullName,
                ["http://127.0.0.1:0"],
                TimeProvider.System
            ),
            folder
        );
    }

    public async Task DoAsync(params string[] commands)
    {
        foreach (string command in commands)
        {
            using var answer = await Http.PostAsJsonAsync("/api/v1/commands", new { command });
            Assert.True(answer.StatusCode == HttpStatusCode.OK, await answer.Content.ReadAsStringAsync());
        }
    }

    public string StateOf(string path) => Node.Indications.Picture().Items.Single(each => each.Item.Path == path).State;

    public async Task UntilAsync(string path, string state)
    {
        for (
            long seen = Node.Indications.Picture().Number;
            StateOf(path) != state;
            seen = Node.Indications.Picture().Number
        )
        {
            await Node.Indications.WhenAfter(seen).WaitAsync(TimeSpan.FromMinutes(1));
        }
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await service.DisposeAsync();
        folder.Delete(recursive: true);
    }
}
