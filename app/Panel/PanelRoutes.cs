using System.Collections.Concurrent;
using System.Net;
using Tappet.App.Api;
using Tappet.Diagrams;
using Tappet.Layout;
using Tappet.Runtime;

namespace Tappet.App.Panel;

/// <summary>The signaller's panel. What is under /panel serves only its own page, and is no part of the API.</summary>
internal static class PanelRoutes
{
    /// <param name="map">Adds a method and path.</param>
    public static void Register(
        Action<string, string, Func<HttpContext, LiveNode, Task>> map,
        Task<LiveNode> ready,
        TimeProvider time,
        CancellationToken stopping
    )
    {
        // Nothing is laid out or listed until somebody looks, so the panel adds nothing to the time taken to start.
        var model = new Lazy<PanelModel>(() => new(ready.Result));
        var layout = new Lazy<DiagramLayout>(() => new(ready.Result.Railway));
        var feed = new SceneFeed(model, time, stopping);
        var replays = new ReplayEndpoint(model);
        ConcurrentDictionary<string, string?> diagrams = [];
        _ = feed.RunAsync(ready);

        map("GET", "/", (http, _) => Assets.ServeAsync(http, "index.html"));
        map("GET", "/panel/assets/{name}", (http, _) => Assets.ServeAsync(http, (string)http.GetRouteValue("name")!));
        map("GET", "/panel/desk", (http, _) => http.AnswerAsync(HttpStatusCode.OK, model.Value.Describe()));
        map("GET", "/panel/diagram", DiagramAsync);
        map("GET", "/panel/scenes", (http, _) => feed.ServeAsync(http));
        map("GET", "/panel/why", (http, node) =>
            http.AnswerAsync(HttpStatusCode.OK, model.Value.Why(node, http.Request.Query["item"].ToString()))
        );
        map("POST", "/panel/replay", replays.ServeAsync);
        map("GET", "/api/v1/register", RegisterEndpoint.ServeAsync);
        map("GET", "/api/v1/scenario", (http, node) =>
            http.AnswerFileAsync("text/plain", "saved.scenario", new Recording(node, time).Write(http.RequestAborted))
        );
        map("GET", "/api/v1/speed", SpeedEndpoint.GetAsync);
        map("PUT", "/api/v1/speed", SpeedEndpoint.PutAsync);
        map("GET", "/api/v1/openapi.json", (http, _) => Assets.ServeAsync(http, "openapi.json"));

        Task DiagramAsync(HttpContext http, LiveNode node)
        {
            var location = node.Railway.Locations.FirstOrDefault(each => each.Id == http.Request.Query["location"]);
            string? svg = location is null ? null : diagrams.GetOrAdd(location.Id, _ => Draw(location));
            return svg is null
                ? http.FailAsync(HttpStatusCode.NotFound, "there is no diagram of that location")
                : Assets.AnswerAsync(http, "image/svg+xml", svg);
        }

        string? Draw(Location location) =>
            layout.Value.Draw(location) is { } diagram ? DiagramSvg.Of(diagram).ToString() : null;
    }

    private static Task AnswerFileAsync(this HttpContext http, string type, string name, string text)
    {
        http.Response.Headers.ContentDisposition = $"attachment; filename={name}";
        return Assets.AnswerAsync(http, type, text);
    }
}
