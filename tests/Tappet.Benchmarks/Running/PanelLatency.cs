using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text;
using Microsoft.Playwright;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Benchmarks;

/// <summary>
/// Occupies and clears a track, and times each change from just before its command is sent until the page has drawn the
/// frame that shows it. Viewers that are not pages read the same stream and draw nothing, as if their screens were on
/// other machines.
/// </summary>
internal sealed class PanelLatency : IBenchmark
{
    private const int Viewers = 20;
    private const int Changes = 200;
    private const int WarmUp = 20;
    private const int Target = 100;
    private const int Commands = 1000;

    private const string Recorder = """
        path => {
          window.drawn = [];
          const track = [...document.querySelectorAll('#mimic [data-item]')].find(each => each.dataset.item === path);
          const note = state => requestAnimationFrame(() => setTimeout(() => drawn.push({ state, at: Date.now() })));
          new MutationObserver(() => note(track.dataset.state)).observe(track, { attributeFilter: ['data-state'] });
        }
        """;

    private static readonly TimeSpan Between = TimeSpan.FromMilliseconds(200);

    public string Name => "panel";

    public string Description =>
        $"[railway] [pages]: time for a change to reach the screen with {Viewers} viewers, and the cost of stalled ones";

    public async Task RunAsync(string[] arguments, Scorecard card)
    {
        string name = arguments.FirstOrDefault() ?? "lithgow";
        int pages =
            arguments is [_, var given] && int.TryParse(given, out int count) ? Math.Clamp(count, 1, Viewers) : Viewers;
        if (Chromium.Executable is null)
        {
            card.NotMeasured(Name, "Chromium");
            return;
        }

        var track = Railways
            .Load(name)
            .Scheme.Tracks.GroupBy(each => each.Id.Location)
            .MaxBy(location => location.Count())!
            .First()
            .Id;
        using var workspace = new BenchmarkFolder();
        using var tappet = new TappetProcess(name, workspace.NewFolder());
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(await tappet.ReadyAsync()),
        };
        var screen = await ToScreenAsync(http, track, pages);
        card.Note(
            $"{track.Location}, command to screen with {pages} pages among {Viewers} viewers",
            $"median {screen.Median():0} ms"
        );
        card.AtMost("95th percentile", screen.Percentile(95), Target, "ms");

        // The two runs with none stalled show how much the machine varies by itself.
        await AnswersAsync(http, track, stalled: 0);
        var before = (await AnswersAsync(http, track, 0)).Median();
        var stalled = (await AnswersAsync(http, track, Viewers)).Median();
        var after = (await AnswersAsync(http, track, 0)).Median();
        card.Note(
            $"median answer before, with and after {Viewers} stalled viewers",
            $"{before:0.00}, {stalled:0.00} and {after:0.00} ms",
            stalled <= 1.25 * Math.Max(before, after)
        );
    }

    private static string StateAfter(int change) => change % 2 == 0 ? "occupied" : "clear";

    private static async Task ChangeAsync(HttpClient http, Item track, int change)
    {
        using var answer = await http.PostAsJsonAsync(
            "/api/v1/commands",
            new
            {
                at = track.Location,
                command = $"{(change % 2 == 0 ? "occupy" : "clear")} track {Catalogue.Quoted(track.Name)}",
            }
        );
        answer.EnsureSuccessStatusCode();
    }

    private static async Task ReadAsync(HttpClient http, CancellationToken done)
    {
        await using var scenes = await http.GetStreamAsync("/panel/scenes", done);
        await scenes.CopyToAsync(Stream.Null, done);
    }

    private static async Task<List<double>> ToScreenAsync(HttpClient http, Item track, int pageCount)
    {
        using var done = new CancellationTokenSource();
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await Chromium.LaunchAsync(playwright);
        var readers = Enumerable
            .Range(pageCount, Viewers - pageCount)
            .Select(_ => ReadAsync(http, done.Token))
            .ToList();
        List<IPage> pages = [];
        while (pages.Count < pageCount)
        {
            var page = await browser.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = 1366, Height = 768 },
                }
            );
            await page.GotoAsync($"{http.BaseAddress}#{track.Location}");
            await page.WaitForSelectorAsync(
                "#mimic [data-state=clear]",
                new() { State = WaitForSelectorState.Attached }
            );
            await page.EvaluateAsync(Recorder, track.Path);
            pages.Add(page);
        }

        List<long> sent = [];
        for (int change = 0; change < WarmUp + Changes; change++)
        {
            sent.Add(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
            await ChangeAsync(http, track, change);
            await Task.Delay(Between);
        }

        // A change that a page never showed counts until it next showed that state, or for ever.
        List<double> times = [];
        foreach (var page in pages)
        {
            var drawn = (await page.EvaluateAsync("drawn"))!
                .Value.EnumerateArray()
                .Select(each => (State: each.GetProperty("state").GetString(), At: each.GetProperty("at").GetDouble()))
                .ToList();
            times.AddRange(
                sent.Index()
                    .Skip(WarmUp)
                    .Select(change =>
                        drawn
                            .Where(each => each.At >= change.Item && each.State == StateAfter(change.Index))
                            .Select(each => each.At - change.Item)
                            .FirstOrDefault(double.PositiveInfinity)
                    )
            );
        }

        bool allRead = readers.TrueForAll(reader => !reader.IsCompleted);
        await done.CancelAsync();
        return allRead ? times : throw new InvalidOperationException("A viewer was cut off.");
    }

    private static async Task<List<double>> AnswersAsync(HttpClient http, Item track, int stalled)
    {
        using var done = new CancellationTokenSource();
        _ = ReadAsync(http, done.Token);
        var sockets = Enumerable
            .Range(0, stalled)
            .Select(_ => new Socket(SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 1024 })
            .ToList();
        foreach (var socket in sockets)
        {
            await socket.ConnectAsync(IPAddress.Loopback, http.BaseAddress!.Port);
            await socket.SendAsync(
                Encoding.ASCII.GetBytes($"GET /panel/scenes HTTP/1.1\r\nHost: {http.BaseAddress.Authority}\r\n\r\n")
            );
        }

        List<double> times = [];
        for (int change = 0; change < Commands; change++)
        {
            long start = Stopwatch.GetTimestamp();
            await ChangeAsync(http, track, change);
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        sockets.ForEach(socket => socket.Dispose());
        await done.CancelAsync();
        return times;
    }
}
