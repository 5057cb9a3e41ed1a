using System.Net;
using System.Text.Json;

namespace Tappet.Benchmarks;

/// <summary>Wollongong-Bomaderry in PostgreSQL, with a pair of nodes for its northern end.</summary>
internal sealed class StandbyPair : IBenchmark
{
    private const int Trials = 3;

    public string Name => "standby";

    public string Description => "a real standby pair: takeover after a kill and a freeze, and an outage of PostgreSQL";

    public async Task RunAsync(string[] arguments, Scorecard card)
    {
        if (Services.Address(Services.PostgreSql) is not { } connection)
        {
            card.NotMeasured(Name, ".ci/services");
            return;
        }

        await using var cluster = new ProcessCluster(ThreeNodes.Railway, parts: 3, connection);
        await cluster.StartAllAsync();
        var neighbour = new EventFollower(cluster, "node-2a");
        await cluster.DoAsync("node-2a", $"set signal {ThreeNodes.UpStarter}");
        await TakeOverAsync(cluster, neighbour, card, kills: true);
        await TakeOverAsync(cluster, neighbour, card, kills: false);

        var stopped = neighbour.UntilAsync(ThreeNodes.UpStarter, proceed: false);
        await Services.PostgreSqlAsync("stop");
        card.Times("PostgreSQL stopped, to signal at stop", [await stopped], limit: 1);
        var (status, body) = await cluster.TryAsync("node-2a", "set signal 43.5");
        card.Note("a command meanwhile", $"{(int)status} {body}", status == HttpStatusCode.ServiceUnavailable);
        var resumed = neighbour.UntilAsync(ThreeNodes.UpStarter, proceed: true);
        await Services.PostgreSqlAsync("start");
        card.Times("PostgreSQL started, to proceed with no command", [await resumed]);
        card.Memory(cluster);
    }

    private static async Task TakeOverAsync(ProcessCluster cluster, EventFollower neighbour, Scorecard card, bool kills)
    {
        List<TimeSpan> times = [];
        int acknowledged = 0,
            lost = 0,
            obeyed = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            await neighbour.UntilAsync(ThreeNodes.UpStarter, proceed: true);
            var (active, standby) = await cluster.RolesAsync("node-1a", "node-1b");
            List<(string Command, string Key)> given = [];
            for (int count = 0; count < 20; count++)
            {
                var command = $"{(count % 2 == 0 ? "set" : "cancel")} signal 41.1";
                var key = $"{Guid.NewGuid()}";
                given.AddRange(
                    (await cluster.TryAsync(active, command, key)).Status == HttpStatusCode.OK ? [(command, key)] : []
                );
            }

            var working = cluster.UntilStatusAsync(standby, "working");
            await (kills ? cluster.KillAsync(active) : cluster.FreezeAsync(active, true));
            times.Add(await working);
            foreach (var (command, key) in given)
            {
                // Only a key that the journal holds is known to have been used for something else.
                acknowledged++;
                lost += (await cluster.TryAsync(standby, "cancel signal 41.3", key)).Body.Contains(command) ? 0 : 1;
            }

            await neighbour.UntilAsync(ThreeNodes.UpStarter, proceed: true);
            cluster.Log.Clear();
            await (kills ? cluster.StartAsync(active) : cluster.FreezeAsync(active, false));
            await cluster.UntilStatusAsync(active, "standby");
            obeyed += cluster.Log.Count(line =>
                line.Contains("contact-made")
                && JsonSerializer.Deserialize<JsonElement>(line).GetProperty("peer").ValueEquals(active)
            );
        }

        card.Times($"active node {(kills ? "killed" : "frozen")}, to standby working", times, limit: 10);
        card.Note("acknowledged commands lost", $"{lost} of {acknowledged}", lost == 0 && acknowledged > 0);
        card.Note(
            $"times that another node obeyed it once {(kills ? "started again" : "woken")}",
            $"{obeyed}",
            obeyed == 0
        );
    }
}
