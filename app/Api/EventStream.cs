using System.Globalization;
using System.Net;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Tappet.Runtime;

namespace Tappet.App.Api;

/// <summary>
/// Serves a node's indications as server-sent events. A reader that has missed too many is given the whole state again.
/// </summary>
internal sealed class EventStream(TimeProvider time, CancellationToken stopping)
{
    public const int MostReaders = 100;

    /// <summary>Lets a reader tell a quiet railway from a dead server.</summary>
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(500);

    /// <summary>Events are numbered afresh by each process, so an id says which one gave it.</summary>
    private readonly string run = $"{Random.Shared.NextInt64():x}-";
    private int readers;

    public StateBody State(
        LiveNode node,
        NodePicture picture,
        IEnumerable<(Item Signal, IReadOnlyList<string> Reasons)>? held = null
    )
    {
        var field = Bodies.Of(picture.Field);
        return new(
            node.Railway.Name,
            picture.Status.Health,
            picture.Status.Problem,
            run + picture.Number,
            picture.Items.Select(Bodies.Of),
            held?.Select(each => new HeldBody(each.Signal.Location, each.Signal.Name, each.Reasons)),
            picture.Notes.Select(Bodies.Of),
            field.Trains,
            field.Incidents
        );
    }

    public async Task ServeAsync(HttpContext http, LiveNode node)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
        try
        {
            if (Interlocked.Increment(ref readers) > MostReaders)
            {
                await http.FailAsync(HttpStatusCode.TooManyRequests, $"events already have {MostReaders} readers");
                return;
            }

            http.Response.ContentType = "text/event-stream";
            await SseFormatter.WriteAsync(
                EventsAsync(node, NumberOf(http.Request.Headers["Last-Event-ID"]), ending.Token),
                http.Response.Body,
                ending.Token
            );
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // The reader has gone, or the server is stopping. There is no other way for the stream to end.
        }
        finally
        {
            Interlocked.Decrement(ref readers);
        }
    }

    private static SseItem<string> Event<T>(string name, T body, string? id) =>
        new(JsonSerializer.Serialize(body, Bodies.Json), name) { EventId = id };

    private static SseItem<string> Event(News news, string id) =>
        news switch
        {
            ItemState item => Event("item", Bodies.Of(item), id),
            FieldView field => Event("field", Bodies.Of(field), id),
            NoteList list => Event("notes", new { Notes = list.Notes.Select(Bodies.Of) }, id),
            NodeStatus status => Event("status", Bodies.Of(status), id),
            _ => throw new ArgumentOutOfRangeException(nameof(news)),
        };

    private long NumberOf(string? id) =>
        id is not null
        && id.StartsWith(run, StringComparison.Ordinal)
        && long.TryParse(id.AsSpan(run.Length), NumberStyles.None, null, out long number)
            ? number
            : -1;

    private async IAsyncEnumerable<SseItem<string>> EventsAsync(
        LiveNode node,
        long sent,
        [EnumeratorCancellation] CancellationToken ending
    )
    {
        while (!ending.IsCancellationRequested)
        {
            var fresh = node.Indications.After(sent);
            if (fresh is null)
            {
                var picture = node.Indications.Picture();
                sent = picture.Number;
                yield return Event("state", State(node, picture), run + sent);
            }
            else if (fresh.Count == 0)
            {
                yield return new("{}", "heartbeat");
            }

            foreach (var news in fresh ?? [])
            {
                sent++;
                yield return Event(news, run + sent);
            }

            await node
                .Indications.WhenAfter(sent)
                .WaitAsync(Heartbeat, time, ending)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
