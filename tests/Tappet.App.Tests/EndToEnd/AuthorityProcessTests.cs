using Tappet.App.Tests.Api;
using static System.Net.HttpStatusCode;

namespace Tappet.App.Tests.EndToEnd;

[Slow]
public sealed class AuthorityProcessTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact(Timeout = 180_000)]
    public async Task An_authority_and_its_protection_outlast_a_killed_process()
    {
        using (var first = new TappetProcess("lithgow", scratch.Folder))
        {
            using var client = new ApiClient(await first.ReadyAsync());
            Assert.Equal(OK, (await client.CommandAsync("block signal 96.9 by \"A Able\" because rail defect")).Status);
            Assert.Equal(
                OK,
                (await client.CommandAsync("request toa 12 for \"B Baker\" between points 15 and signal 97.1")).Status
            );
            Assert.Equal(OK, (await client.CommandAsync("confirm neighbour-assurance for authority 12")).Status);
            await UntilAcceptedAsync(client, "issue authority 12");
            first.Kill();
        }

        using var second = new TappetProcess("lithgow", scratch.Folder);
        using var again = new ApiClient(await second.ReadyAsync());
        var notes = (await again.GetAsync("/api/v1/state"))
            .Json.GetProperty("notes")
            .EnumerateArray()
            .Select(note =>
                $"{note.GetProperty("kind")} {note.GetProperty("name")}, {note.GetProperty("key")}, {note.GetProperty("text")}"
            );
        Assert.Equal(
            [
                "area lithgow-yard, 12, toa for B Baker between points 15 and signal 97.1 (tracks 96.9A)",
                "signal 96.9, A Able, rail defect",
            ],
            notes.Order()
        );
        Assert.Equal(
            ("in-force", "in-force"),
            (await again.StateAsync("authority", "lithgow-yard 1"), await again.StateAsync("worksite", "96.9A"))
        );
        Assert.Contains(
            "an authority in area lithgow-yard relies on signal 96.9 blocked",
            (await again.CommandAsync("unblock signal 96.9 by A Able")).Body
        );
        Assert.Contains(
            "it has A Able: rail defect",
            (await again.CommandAsync("unblock signal 96.9 by C Clark")).Body
        );
        Assert.Equal(Conflict, (await again.CommandAsync("reverse lever 21")).Status);

        Assert.Equal(OK, (await again.CommandAsync("give up authority 12")).Status);
        await UntilAcceptedAsync(again, "unblock signal 96.9 by A Able");
        Assert.Empty((await again.GetAsync("/api/v1/state")).Json.GetProperty("notes").EnumerateArray());
    }

    /// <summary>Locks are taken and freed by messages, which may still be on their way.</summary>
    private static async Task UntilAcceptedAsync(ApiClient client, string command)
    {
        var answer = await client.CommandAsync(command);
        for (int tries = 0; answer.Status == Conflict && tries < 200; tries++)
        {
            await Task.Delay(50);
            answer = await client.CommandAsync(command);
        }

        Assert.True(answer.Status == OK, answer.Body);
    }
}
