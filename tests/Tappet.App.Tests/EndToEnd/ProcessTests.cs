using System.Collections.Concurrent;
using System.Diagnostics;
using Tappet.App.Tests.Api;
using Tappet.Layout.Text;
using static System.Net.HttpStatusCode;

namespace Tappet.App.Tests.EndToEnd;

[Slow]
public sealed class ProcessTests : IDisposable
{
    private const int Patience = 180_000;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact(Timeout = Patience)]
    public async Task Nothing_answered_200_is_lost_when_the_process_is_killed_among_commands()
    {
        ConcurrentQueue<(string Command, string Key)> answered = [];
        using (var first = new TappetProcess("lithgow", scratch.Folder))
        {
            using var client = new ApiClient(await first.ReadyAsync());
            Assert.Equal(OK, (await client.CommandAsync("reverse lever 3")).Status);
            Assert.Equal(OK, (await client.CommandAsync("occupy track 96.4A")).Status);

            await Task.WhenAll(
                new[] { "6", "37" }.Select(lever =>
                    Assert.ThrowsAsync<HttpRequestException>(async () =>
                    {
                        for (int move = 0; move < 1000; move++)
                        {
                            var command = $"{(move % 2 == 0 ? "reverse" : "normal")} lever {lever}";
                            var key = $"{lever}-{move}";
                            Assert.Equal(OK, (await client.CommandAsync(command, ("Idempotency-Key", key))).Status);
                            answered.Enqueue((command, key));
                            if (answered.Count >= 40)
                            {
                                first.Kill();
                            }
                        }
                    })
                )
            );
        }

        using var second = new TappetProcess("lithgow", scratch.Folder);
        using var again = new ApiClient(await second.ReadyAsync());
        Assert.Equal(
            ("reverse", "occupied"),
            (await again.StateAsync("lever", "3"), await again.StateAsync("track", "96.4A"))
        );
        var refused = await again.CommandAsync("reverse lever 10");
        Assert.Equal(Conflict, refused.Status);
        Assert.Contains("lever 3 is reverse", refused.Body);

        // The train that came in under lever 3 still holds lever 10.
        Assert.Equal(OK, (await again.CommandAsync("normal lever 3")).Status);
        Assert.Equal(Conflict, (await again.CommandAsync("reverse lever 10")).Status);

        // A key is journalled in the same entry as its command's facts, so a replayed answer shows that they are there.
        foreach (var (command, key) in answered)
        {
            Assert.True((await again.CommandAsync(command, ("Idempotency-Key", key))).IsReplayed, key);
        }
    }

    [Fact(Timeout = Patience)]
    public async Task A_process_keeps_its_folder_outlasts_an_unwritable_journal_and_stops_cleanly()
    {
        using var tappet = new TappetProcess("lithgow", scratch.Folder);
        using var client = new ApiClient(await tappet.ReadyAsync());

        var rival = await CliRun.TappetAsync("run", "--data", scratch.Folder, "--urls", "http://127.0.0.1:0");
        Assert.Equal(2, rival.Exit);
        Assert.Contains("in use by another Tappet", rival.Error);
        Assert.Contains("Started", (await CliRun.TappetAsync("journal", "--data", scratch.Folder)).Out);

        scratch.FailWrites(true);
        Assert.Equal(ServiceUnavailable, (await client.CommandAsync("reverse lever 3")).Status);
        Assert.Equal(ServiceUnavailable, (await client.GetAsync("/healthz")).Status);
        Assert.Equal(
            ["stop"],
            (await client.ItemsAsync("signal")).Select(signal => signal.GetProperty("state").GetString()).Distinct()
        );

        scratch.FailWrites(false);
        while ((await client.GetAsync("/healthz")).Status != OK)
        {
            await Task.Delay(50);
        }

        Assert.Equal("normal", await client.StateAsync("lever", "3"));
        Assert.Equal(OK, (await client.CommandAsync("reverse lever 3")).Status);

        // Windows has no SIGTERM to send.
        if (!OperatingSystem.IsWindows())
        {
            using var kill = Process.Start("sh", ["-c", $"kill -TERM {tappet.Process.Id}"]);
            await tappet.Process.WaitForExitAsync();
            Assert.Equal((0, ""), (tappet.Process.ExitCode, await tappet.Process.StandardOutput.ReadToEndAsync()));
            Assert.Contains("the disk is full", await tappet.Error);
            Assert.False(File.Exists(scratch.Journal + "-wal"));
        }
    }
}
