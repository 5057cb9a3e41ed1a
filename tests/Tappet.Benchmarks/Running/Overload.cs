using System.Diagnostics;
using System.Net;

namespace Tappet.Benchmarks;

/// <summary>Signal 1DH hears of track 1MT only by message, so its going to stop has to get through the flood.</summary>
internal sealed class Overload : IBenchmark
{
    private const int Loops = 10;
    private const int Flooders = 600;

    private static readonly TimeSpan Spell = TimeSpan.FromSeconds(30);

    public string Name => "overload";

    public string Description =>
        $"answers and stop deadlines while {Flooders} clients give commands as fast as they can";

    public async Task RunAsync(string[] arguments, Scorecard card)
    {
        using var workspace = new BenchmarkFolder();
        using var tappet = new TappetProcess(workspace.Loops(Loops), workspace.NewFolder());
        using var signaller = new Operator(await tappet.ReadyAsync());
        await signaller.InsistAsync("set signal 1DH to 1DM");
        using var flooding = new CancellationTokenSource();
        var flood = Task.WhenAll(
            Enumerable
                .Range(0, Flooders)
                .Select(async flooder =>
                {
                    List<HttpStatusCode> answers = [];
                    while (!flooding.IsCancellationRequested)
                    {
                        answers.Add(
                            await signaller.TryAsync(
                                $"{(answers.Count % 2 == 0 ? "set" : "cancel")} signal {3 + (flooder % (Loops - 2))}DM"
                            )
                        );
                    }

                    return answers;
                })
        );

        List<TimeSpan> stops = [];
        try
        {
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < Spell; )
            {
                await signaller.Follower.UntilAsync("1DH", proceed: true);
                var watched = Stopwatch.GetTimestamp();
                var stopped = signaller.Follower.UntilAsync("1DH", proceed: false);
                long sent = await signaller.InsistAsync("occupy track 1MT");
                stops.Add(await stopped - Stopwatch.GetElapsedTime(watched, sent));
                await signaller.InsistAsync("clear track 1MT");
            }
        }
        finally
        {
            await flooding.CancelAsync();
        }

        var counts = (await flood)
            .SelectMany(answers => answers)
            .CountBy(status => (int)status)
            .OrderBy(each => each.Key)
            .ToList();
        card.Note(
            $"{Flooders} clients at once",
            string.Join(", ", counts.Select(each => $"{each.Value:N0} answered {each.Key}")),
            counts.Exists(each => each.Key == 429) && counts[^1].Key < 500
        );
        card.Times("under overload, from asking for an occupation to seeing stop", stops, limit: 1);
    }
}
