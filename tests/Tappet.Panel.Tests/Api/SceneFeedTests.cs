using System.IO.Pipelines;
using Microsoft.AspNetCore.Http;
using Tappet.App.Panel;

namespace Tappet.Panel.Tests.Api;

public sealed class SceneFeedTests
{
    [Fact(Timeout = 120_000)]
    public async Task A_stalled_viewer_holds_up_nobody_and_then_gets_only_the_latest()
    {
        await using var running = await ServedRailway.StartAsync(ServedRailway.Loop);
        using var stopping = new CancellationTokenSource();
        var feed = new SceneFeed(new(() => new PanelModel(running.Node)), TimeProvider.System, stopping.Token);
        _ = feed.RunAsync(Task.FromResult(running.Node));
        using StreamReader stalled = Watch(feed),
            lively = Watch(feed);
        await UntilAsync(lively, "track/A\":\"clear");

        foreach (
            var (command, change) in new[]
            {
                ("occupy track A", "A\":\"occupied"),
                ("occupy track D", "D\":\"occupied"),
                ("clear track D", "D\":\"clear"),
                ("occupy track C", "C\":\"occupied"),
            }
        )
        {
            await running.DoAsync(command);
            await UntilAsync(lively, change);
        }

        // Its first message is still being written, and the next brings it up to date.
        Assert.DoesNotContain("D\":\"occupied", await UntilAsync(stalled, "C\":\"occupied"));
        await stopping.CancelAsync();
    }

    /// <summary>The connection has no room at all, so each write waits until it has been read.</summary>
    private static StreamReader Watch(SceneFeed feed)
    {
        var connection = new Pipe(new PipeOptions(pauseWriterThreshold: 1, resumeWriterThreshold: 1));
        _ = feed.ServeAsync(new DefaultHttpContext { Response = { Body = connection.Writer.AsStream() } });
        return new(connection.Reader.AsStream());
    }

    private static async Task<string> UntilAsync(StreamReader viewer, string change)
    {
        string read = "";
        while (!read.Contains(change, StringComparison.Ordinal))
        {
            read += await viewer.ReadLineAsync();
        }

        return read;
    }
}
