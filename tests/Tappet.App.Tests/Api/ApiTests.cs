using System.Net.ServerSentEvents;
using static System.Net.HttpStatusCode;

namespace Tappet.App.Tests.Api;

/// <summary>The tests share one railway, so each puts back what it moves.</summary>
public sealed class ApiTests(ServedLithgow served) : IClassFixture<ServedLithgow>
{
    private readonly ApiClient client = served.Client;

    [Fact]
    public async Task A_refusal_gives_every_reason()
    {
        Assert.Equal(
            """{"outcome":"accepted","command":"reverse lever 4","reasons":[]}""",
            (await client.CommandAsync("Reverse  Lever 4")).Body
        );
        await client.CommandAsync("reverse lever 10");
        var refused = await client.CommandAsync("reverse lever 12");
        await client.CommandAsync("normal lever 4");
        await client.CommandAsync("normal lever 10");

        Assert.Equal(Conflict, refused.Status);
        Assert.Contains("lever 4 is reverse", refused.Body);
        Assert.Contains("lever 10 is reverse", refused.Body);
    }

    [Theory]
    [InlineData("""{"command": "revers lever 3"}""", "Did you mean \"reverse\"?")]
    [InlineData("""{"at": "lithgow-yrd", "command": "reverse lever 3"}""", "lithgow-yard")]
    [InlineData("""{"comand": "reverse lever 3"}""", "Did you mean \"command\"?")]
    [InlineData("""{"command": "wait 5m"}""", "tappet play")]
    [InlineData("""{"command": "at lithgow-yard"}""", "beside the command")]
    [InlineData("""{"command": "reverse lever 3 # and\nreverse lever 4"}""", "request of its own")]
    [InlineData("""{"command": "reverse lever 3", "command": "reverse lever 4"}""", "Send:")]
    [InlineData("""{"command": "\ud800"}""", "Send:")]
    [InlineData("""{"command": 3}""", "Send:")]
    [InlineData("""{"command": null}""", "Send:")]
    [InlineData("reverse lever 3", "Send:")]
    [InlineData("null", "Send:")]
    [InlineData("", "Send:")]
    public async Task What_is_not_understood_gets_a_suggestion_and_changes_nothing(string body, string suggestion)
    {
        long entries = served.Scratch.Entries;
        var answer = await client.PostAsync(body);

        Assert.Equal((BadRequest, entries), (answer.Status, served.Scratch.Entries));
        Assert.Contains(suggestion, answer.Json.GetProperty("suggestion").GetString());
    }

    [Fact]
    public async Task Limits_are_stated()
    {
        var large = await client.CommandAsync(new string(' ', 17_000));
        Assert.Equal(
            (RequestEntityTooLarge, "a request is at most 16384 bytes"),
            (large.Status, large.Json.GetProperty("error").GetString())
        );
        Assert.Contains("at most 1m", (await client.CommandAsync("press button \"12 emergency release\" for 2m")).Body);
        Assert.Contains(
            "255",
            (await client.CommandAsync("normal lever 3", ("Idempotency-Key", new string('k', 256)))).Body
        );
    }

    [Theory]
    [InlineData("Origin", "http://elsewhere.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Host", "elsewhere.example")]
    [InlineData("Host", "127.0.0.1.elsewhere.example")]
    public async Task Foreign_headers_are_rejected(string name, string value)
    {
        Assert.Equal(Forbidden, (await client.CommandAsync("reverse lever 3", (name, value))).Status);
        Assert.Equal(Forbidden, (await client.GetAsync("/api/v1/state", (name, value))).Status);
        Assert.Equal("normal", await client.StateAsync("lever", "3"));
    }

    [Fact]
    public async Task Its_own_origin_is_served()
    {
        Assert.Equal(
            """{"status":"working"}""",
            (await client.GetAsync("/healthz", ("Origin", served.Service.Urls.Single()))).Body
        );
        Assert.Contains(
            "not certified for controlling trains",
            (await client.GetAsync("/", ("Host", "localhost"))).Body
        );
        Assert.Contains("/api/v1/state", (await client.GetAsync("/api/v1/stat")).Body);
        Assert.Equal(MethodNotAllowed, (await client.GetAsync("/api/v1/commands")).Status);
    }

    [Fact]
    public async Task A_retry_with_the_same_key_is_answered_but_not_carried_out()
    {
        var key = ("Idempotency-Key", "once");
        var first = await client.CommandAsync("fail signal 94.3", key);
        await client.CommandAsync("repair signal 94.3");
        long entries = served.Scratch.Entries;

        Assert.Equal((OK, false), (first.Status, first.IsReplayed));
        Assert.Equal(first with { IsReplayed = true }, await client.CommandAsync("fail signal 94.3", key));
        Assert.Equal(UnprocessableEntity, (await client.CommandAsync("reverse lever 3", key)).Status);
        Assert.Equal(entries, served.Scratch.Entries);
    }

    [Fact(Timeout = 120_000)]
    public async Task Events_begin_with_the_state_and_resume_where_they_left_off()
    {
        var state = await FirstAsync("of-another-run");
        Assert.Equal("state", state.EventType);
        Assert.Equal("heartbeat", (await FirstAsync(state.EventId)).EventType);

        await using var live = EventsAsync(state.EventId).GetAsyncEnumerator();
        await live.MoveNextAsync();
        await client.CommandAsync("occupy track 93.7A");
        await client.CommandAsync("clear track 93.7A");
        while (!live.Current.Data.Contains("93.7A"))
        {
            Assert.True(await live.MoveNextAsync());
        }

        Assert.Equal(
            ("item", """{"location":"zig-zag","kind":"track","name":"93.7A","state":"occupied"}"""),
            (live.Current.EventType, live.Current.Data)
        );
        Assert.EndsWith("\"clear\"}", (await FirstAsync(live.Current.EventId, "93.7A")).Data);
    }

    private async Task<SseItem<string>> FirstAsync(string after, string containing = "")
    {
        await foreach (var item in EventsAsync(after))
        {
            if (item.Data.Contains(containing))
            {
                return item;
            }
        }

        throw new EndOfStreamException();
    }

    private async IAsyncEnumerable<SseItem<string>> EventsAsync(string after)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/api/v1/events")
        {
            Headers = { { "Last-Event-ID", after } },
        };
        using var response = await client.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        await foreach (var item in SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync())
        {
            yield return item;
        }
    }
}
