using System.Diagnostics;
using System.Net;

namespace Tappet.Benchmarks;

/// <summary>
/// Wollongong-Bomaderry on three processes. The first border is in the single line from Dapto to Albion Park.
/// </summary>
internal sealed class ThreeNodes : IBenchmark
{
    public const string Railway = "wollongong-bomaderry";

    /// <summary>Lets a train into that line from Albion Park, on node 2.</summary>
    public const string UpStarter = "42.26";

    private const string DownStarter = "41.25";
    private const int Races = 200;
    private const int Trials = 3;

    private static readonly string[] Down =
        "WG501D,WG1006D,WG1011D to WG1015,WG1015,WG1023,41.1,41.3,41.25,42.3,42.5,42.25,42.29,43.3,43.5,43.25,44.1,44.3,44.25,45.5,45.25,BE3,BE7,BM1".Split(
            ','
        );

    public string Name => "cluster";

    public string Description =>
        "three real nodes: races for a single line, a neighbour killed and frozen, a train from end to end, and memory";

    public async Task RunAsync(string[] arguments, Scorecard card)
    {
        await using var cluster = new ProcessCluster(Railway, parts: 3);
        await cluster.StartAllAsync();
        await Task.WhenAll(cluster.Nodes.Select(node => cluster.UntilStatusAsync(node.Name, "working")));
        var albionPark = new EventFollower(cluster, "node-2");
        await RaceAsync(cluster, new EventFollower(cluster, "node-1"), albionPark, card);
        await LoseNeighbourAsync(cluster, albionPark, card, kills: false);
        await LoseNeighbourAsync(cluster, albionPark, card, kills: true);
        await RunThroughAsync(cluster, card);
        card.Memory(cluster);
    }

    private static async Task RaceAsync(
        ProcessCluster cluster,
        EventFollower dapto,
        EventFollower albionPark,
        Scorecard card
    )
    {
        int both = 0,
            down = 0,
            up = 0,
            contested = 0;
        void Look() =>
            Interlocked.Add(ref both, dapto.ShowsProceed(DownStarter) && albionPark.ShowsProceed(UpStarter) ? 1 : 0);
        dapto.Changed += Look;
        albionPark.Changed += Look;
        for (int race = 0; race < Races; race++)
        {
            var answers = await Task.WhenAll(
                cluster.TryAsync("node-1", $"set signal {DownStarter}"),
                cluster.TryAsync("node-2", $"set signal {UpStarter}")
            );
            contested += answers.All(answer => answer.Status == HttpStatusCode.OK) ? 1 : 0;
            var clock = Stopwatch.StartNew();
            await cluster.UntilAsync("the race is run", () =>
                Task.FromResult(
                    dapto.ShowsProceed(DownStarter)
                        || albionPark.ShowsProceed(UpStarter)
                        || clock.Elapsed.TotalSeconds > 2
                )
            );

            // The loser is given time to be wrong.
            await Task.Delay(50);
            down = down + (dapto.ShowsProceed(DownStarter) ? 1 : 0);
            up = up + (albionPark.ShowsProceed(UpStarter) ? 1 : 0);
            await Task.WhenAll(
                cluster.DoAsync("node-1", $"cancel signal {DownStarter}"),
                cluster.DoAsync("node-2", $"cancel signal {UpStarter}")
            );
            await cluster.UntilAsync("the line is free", () =>
                Task.FromResult(
                    new[] { dapto, albionPark }.All(end =>
                        end["section dapto-albion-park"] == "free"
                        && !end.ShowsProceed(DownStarter)
                        && !end.ShowsProceed(UpStarter)
                    )
                )
            );
            await Task.Delay(50);
        }

        card.Note(
            $"{Races} races",
            $"both requests taken in {contested}; down won {down}, up {up}, neither {Races - down - up}, both {both}",
            both == 0 && contested > 0 && down + up > 0
        );
    }

    private static async Task LoseNeighbourAsync(
        ProcessCluster cluster,
        EventFollower albionPark,
        Scorecard card,
        bool kills
    )
    {
        List<TimeSpan> stopping = [],
            resuming = [];
        await cluster.DoAsync("node-2", $"set signal {UpStarter}");
        for (int trial = 0; trial < Trials; trial++)
        {
            await albionPark.UntilAsync(UpStarter, proceed: true);
            await Task.Delay(1000 + (90 * trial));
            var stopped = albionPark.UntilAsync(UpStarter, proceed: false);
            await (kills ? cluster.KillAsync("node-1") : cluster.FreezeAsync("node-1", true));
            stopping.Add(await stopped);
            await cluster.DoAsync("node-2", "set signal 43.5");
            await albionPark.UntilAsync("43.5", proceed: true);
            await cluster.DoAsync("node-2", "cancel signal 43.5");

            // Long enough for Akka to give up the connection too.
            await Task.Delay(TimeSpan.FromSeconds(4 * trial));
            var resumed = albionPark.UntilAsync(UpStarter, proceed: true);
            await (kills ? cluster.StartAsync("node-1") : cluster.FreezeAsync("node-1", false));
            resuming.Add(await resumed);
        }

        string fault = kills ? "killed" : "frozen";
        card.Times($"neighbour {fault}, to signal at stop", stopping, limit: 1);
        card.Times($"neighbour {(kills ? "started" : "woken")}, to proceed with no command", resuming);
        var rival = await cluster.TryAsync("node-1", $"set signal {DownStarter}");
        card.Note($"opposing signal after being {fault}", $"{rival.Status}", rival.Status == HttpStatusCode.Conflict);
        await cluster.DoAsync("node-2", $"cancel signal {UpStarter}");
    }

    /// <summary>It is moved by hand, a track at a time, since at line speed it takes 43 minutes.</summary>
    private static async Task RunThroughAsync(ProcessCluster cluster, Scorecard card)
    {
        foreach (string signal in Down)
        {
            await cluster.DoAsync("node-3", $"set signal {signal}");
        }

        await cluster.DoAsync("node-3", "train T1 enters at signal WG501D length 160m by hand");
        List<string> places = [];
        while (true)
        {
            await Task.Delay(200);
            var state = await cluster.GetAsync("node-3", "/api/v1/state");
            if (state.GetProperty("trains").EnumerateArray().ToList() is not [var train])
            {
                int accidents = state.GetProperty("incidents").GetArrayLength();
                card.Note(
                    "train",
                    $"{places.Count} moves through {string.Join(", ", places.Distinct())}; {accidents} accidents",
                    accidents == 0 && places.Contains("bomaderry")
                );
                return;
            }

            places.Add(train.GetProperty("tracks").EnumerateArray().Last().GetProperty("location").GetString());
            await cluster.DoAsync("node-3", "move train T1");
        }
    }
}
