using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using Tappet.App.Api;
using Tappet.Drills;
using Tappet.Layout.Commands;
using Tappet.Operations;

namespace Tappet.Panel.Tests.Api;

public sealed class EndpointTests : IAsyncLifetime
{
    private ServedRailway running;

    private HttpClient Http => running.Http;

    public async Task InitializeAsync() => running = await ServedRailway.StartAsync(ServedRailway.Loop);

    public async Task DisposeAsync() => await running.DisposeAsync();

    [Fact]
    public async Task The_register_is_searched_and_exported()
    {
        await running.DoAsync(
            "occupy track A",
            "train \"=cmd,|x\" enters at signal 3 length 50m by hand",
            "clear track A"
        );
        var found = await Http.GetFromJsonAsync<JsonElement>("/api/v1/register?search=commandgiven+TRACK");
        Assert.Equal(
            ["occupy track A", "clear track A"],
            found.GetProperty("register").EnumerateArray().Select(line => line.GetProperty("value").GetString())
        );
        var latest = await Http.GetFromJsonAsync<JsonElement>("/api/v1/register?search=commandgiven&limit=1");
        Assert.Equal(
            "clear track A",
            latest.GetProperty("register").EnumerateArray().Single().GetProperty("value").GetString()
        );

        string[] csv = (await Http.GetStringAsync("/api/v1/register?format=csv&search=enters")).Split("\r\n");
        Assert.Equal(["time,actor,entry,kind,subject,value", csv[1], ""], csv);
        Assert.EndsWith("\"CommandGiven\",\"command\",\"train =cmd,|x enters at signal 3 length 50m by hand\"", csv[1]);
        (string Text, string Cell)[] cells =
        [
            ("=1+1", "\"'=1+1\""),
            (" @x", "\"' @x\""),
            ("+1", "\"'+1\""),
            ("-1", "\"'-1\""),
            ("\tx", "\"'\tx\""),
            ("a \"b\"", "\"a \"\"b\"\"\""),
        ];
        Assert.All(cells, each => Assert.Equal(each.Cell, RegisterEndpoint.Cell(each.Text)));
    }

    [Fact]
    public async Task What_was_done_in_hurried_time_is_saved_as_a_scenario_that_passes()
    {
        (await Http.PutAsJsonAsync("/api/v1/speed", new { speed = 30 })).EnsureSuccessStatusCode();
        await running.DoAsync(
            "train T1 enters at signal 1 length 100m",
            "set signal 1 to 5",
            "press button <b>bell for 1s"
        );
        await running.UntilAsync("loop/track/</text>=1+1", "occupied");
        await running.UntilAsync("loop/track/B", "clear");

        var scenario = new ScenarioReader(running.Node.Catalogue).Parse(await Http.GetStringAsync("/api/v1/scenario"));
        Assert.Null(new Player(running.Node.Railway, running.Node.Interlocking).Play(scenario.Commands));
        Assert.Contains("expect latch \"rung\" is on", scenario.Lines.Select(line => line.Text));
        Assert.True(
            scenario.Commands.OfType<Command.Wait>().Sum(wait => wait.For.TotalSeconds) > 12,
            "the train needs 12 s to clear the points"
        );
    }

    [Fact]
    public async Task Free_text_is_stored_whole_and_saved_in_a_scenario_that_reads_it_back()
    {
        string longest = new('x', Words.LongestText);
        await running.DoAsync(
            "block signal 1 by Gang # 1 because 6\" of rail   # north end",
            "block signal 1 by \"Gang  \"\"2\"\" 🚧\"",
            $"block signal 3 because {longest}",
            "train Coal #1 enters at signal 3 length 50m by hand"
        );
        (string, string)[] typed =
        [
            ("Gang # 1", "6\" of rail # north end"),
            ("Gang  \"2\" 🚧", ""),
            ("signaller", longest),
        ];

        var state = await Http.GetFromJsonAsync<JsonElement>("/api/v1/state");
        var notes = state.GetProperty("notes").EnumerateArray();
        Assert.Equivalent(
            typed,
            notes.Select(note => ($"{note.GetProperty("key")}", $"{note.GetProperty("text")}")).ToArray(),
            strict: true
        );

        var scenario = new ScenarioReader(running.Node.Catalogue).Parse(await Http.GetStringAsync("/api/v1/scenario"));
        var saved = scenario.Commands.OfType<Command.Operate>().Select(command => command.Order.Particulars!);
        Assert.Equal(typed, saved.Select(each => (each.Key, each.Text)));
        Assert.Equal("Coal #1", scenario.Commands.OfType<FieldCommand.Enter>().Single().Train);
    }

    [Fact]
    public async Task A_replay_shows_where_an_accident_happens_and_leaves_the_railway_alone()
    {
        using var answer = await Http.PostAsync(
            "/panel/replay",
            new StringContent(
                "train A enters at signal 1 length 50m\nset signal 1 to 3\nwait 2s\ntrain B enters at signal 3 length 390m by hand\nwait 1m"
            )
        );
        var steps = await answer.Content.ReadFromJsonAsync<JsonElement>();
        Assert.Equal("occupied", steps[1].GetProperty("changes").GetProperty("item:loop/track/A").GetString());
        Assert.Contains("Main", steps[5].GetProperty("findings")[0].GetString());
        Assert.Equal("clear", running.StateOf("loop/track/A"));
    }

    [Fact]
    public async Task Bad_requests_are_answered_with_the_cause()
    {
        (string Method, string Path, string? Body, HttpStatusCode Status, string Cause)[] cases =
        [
            ("GET", "/api/v1/register?limit=0", null, HttpStatusCode.BadRequest, "limit is a whole number"),
            ("GET", "/api/v1/register?format=xls", null, HttpStatusCode.BadRequest, "json or csv"),
            ("PUT", "/api/v1/speed", "{\"speed\": 31}", HttpStatusCode.BadRequest, "from 1 to 30"),
            ("PUT", "/api/v1/speed", "{\"speed\": 1.5}", HttpStatusCode.BadRequest, "from 1 to 30"),
            ("PUT", "/api/v1/speed", "fast", HttpStatusCode.BadRequest, "from 1 to 30"),
            ("GET", "/panel/diagram?location=nowhere", null, HttpStatusCode.NotFound, "no diagram"),
            ("GET", "/panel/assets/missing.js", null, HttpStatusCode.NotFound, "no such file"),
            ("POST", "/panel/replay", "", HttpStatusCode.BadRequest, "no commands"),
            (
                "POST",
                "/panel/replay",
                new StringBuilder().Insert(0, "wait 1s\n", 3000).ToString(),
                HttpStatusCode.BadRequest,
                "at most 2000 commands"
            ),
        ];
        foreach (var (method, path, body, status, cause) in cases)
        {
            using var answer = await Http.SendAsync(
                new(HttpMethod.Parse(method), path) { Content = body is null ? null : new StringContent(body) }
            );
            Assert.Equal(status, answer.StatusCode);
            Assert.Contains(cause, await answer.Content.ReadAsStringAsync());
        }

        Assert.Equal(1, running.Node.Clock!.Speed);
    }
}
