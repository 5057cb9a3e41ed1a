using System.Net;
using System.Text;
using System.Text.Json;
using Tappet.App.Api;
using Tappet.Runtime;

namespace Tappet.App.Panel;

/// <summary>
/// Reads the node once for all viewers, and streams to each what has changed since the last scene that it took.
/// Nothing is queued, so a stalled viewer holds up only itself. Every message is a fresh reading, so silence means
/// doubt.
/// </summary>
internal sealed class SceneFeed(Lazy<PanelModel> model, TimeProvider time, CancellationToken stopping)
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(250);

    /// <summary>
    /// A busy railway is read no oftener than a screen is drawn, and less often still when only its timers matter.
    /// </summary>
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan UnwatchedPause = TimeSpan.FromMilliseconds(100);

    private readonly long origin = time.GetTimestamp();
    private TaskCompletionSource<Reading> next = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Reading? latest;
    private int viewers;

    public async Task RunAsync(Task<LiveNode> ready)
    {
        try
        {
            var node = await ready.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            var clock = node.Clock ?? time;
            var timers = new TimerWatch(node.Catalogue.Network);
            long started = clock.GetTimestamp();
            while (true)
            {
                var taken = time.GetElapsedTime(origin);
                var picture = node.Indications.Picture();
                var board = node.Board;
                var now = clock.GetElapsedTime(started);
                timers.Look(board, now);
                bool isWatched = Volatile.Read(ref viewers) > 0;
                if (isWatched)
                {
                    var scene = model.Value.Scenes.Read(picture.Items, picture.Field, board, timers.Running(now));
                    scene["status"] = Bodies.Of(picture.Status);
                    scene["speed"] = node.Clock?.Speed ?? 1;
                    Publish(new(scene, taken, latest?.Scene));
                }

                await Task.Delay(isWatched ? ShortestPause : UnwatchedPause, time, stopping);
                await node
                    .Indications.WhenAfter(picture.Number)
                    .WaitAsync(isWatched ? LongestPause : UnwatchedPause, clock, stopping)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        catch (Exception error)
        {
            // Whoever is watching, or comes to watch, is cut off and told why.
            next.SetException(error);
        }
    }

    public async Task ServeAsync(HttpContext http)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
        try
        {
            if (Interlocked.Increment(ref viewers) > EventStream.MostReaders)
            {
                await http.FailAsync(
                    HttpStatusCode.TooManyRequests,
                    $"the panel already has {EventStream.MostReaders} viewers"
                );
                return;
            }

            Reading? sent = null;
            while (true)
            {
                var coming = Volatile.Read(ref next).Task;
                var reading =
                    sent is not null && Volatile.Read(ref latest) is { } newer && newer != sent
                        ? newer
                        : await coming.WaitAsync(ending.Token);
                if (sent is null)
                {
                    http.Response.ContentType = "text/event-stream";
                }

                await http.Response.BodyWriter.WriteAsync(reading.MessageAfter(sent?.Scene), ending.Token);
                sent = reading;
            }
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // The viewer has gone, or the server is stopping.
        }
        finally
        {
            Interlocked.Decrement(ref viewers);
        }
    }

    private void Publish(Reading reading)
    {
        Volatile.Write(ref latest, reading);
        Interlocked.Exchange(ref next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult(reading);
    }

    private sealed class Reading
    {
        private readonly TimeSpan taken;
        private readonly Scene? before;
        private readonly byte[] usual;

        /// <param name="before">The scene that most viewers have, so that one message serves them all.</param>
        public Reading(Scene scene, TimeSpan taken, Scene? before)
        {
            Scene = scene;
            this.taken = taken;
            this.before = before;
            usual = Message(before);
        }

        public Scene Scene { get; }

        public byte[] MessageAfter(Scene? earlier) => earlier == before ? usual : Message(earlier);

        private byte[] Message(Scene? earlier)
        {
            var body = new { Taken = Math.Round(taken.TotalMilliseconds), Changes = Scene.Since(earlier ?? []) };
            return Encoding.UTF8.GetBytes($"data: {JsonSerializer.Serialize(body, Bodies.Json)}\n\n");
        }
    }
}
