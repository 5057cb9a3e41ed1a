using System.Net;
using System.Text.Json;
using Tappet.Runtime;

namespace Tappet.App.Api;

/// <summary>GET and PUT /api/v1/speed.</summary>
internal static class SpeedEndpoint
{
    public static Task GetAsync(HttpContext http, LiveNode node) =>
        http.AnswerAsync(HttpStatusCode.OK, new { Speed = node.Clock?.Speed ?? 1 });

    public static async Task PutAsync(HttpContext http, LiveNode node)
    {
        if (node.Clock is not { } clock)
        {
            await http.FailAsync(
                HttpStatusCode.Conflict,
                "time can be hurried only on a single node with a simulated field"
            );
            return;
        }

        int speed = await SpeedOfAsync(http.Request);
        if (speed is < 1 or > AdjustableClock.Fastest)
        {
            await http.FailAsync(
                HttpStatusCode.BadRequest,
                $"the speed is a whole number from 1 to {AdjustableClock.Fastest}",
                "Send: {\"speed\": 10}"
            );
            return;
        }

        clock.Speed = speed;
        await GetAsync(http, node);
    }

    /// <summary>Zero if the body is not an object that has a speed and nothing else.</summary>
    private static async Task<int> SpeedOfAsync(HttpRequest request)
    {
        try
        {
            var fields = await JsonSerializer.DeserializeAsync<Dictionary<string, int>>(
                request.Body,
                JsonSerializerOptions.Strict
            );
            return fields is { Count: 1 } ? fields.GetValueOrDefault("speed") : 0;
        }
        catch (Exception error) when (error is JsonException or BadHttpRequestException)
        {
            return 0;
        }
    }
}
