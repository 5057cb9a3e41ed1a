using System.Net;
using Tappet.Runtime;

namespace Tappet.App.Api;

/// <summary>How a node and its cluster are, for people and for whatever supervises them.</summary>
internal static class HealthEndpoints
{
    public static void Register(WebApplication app, Task<LiveNode> ready)
    {
        LiveNode? NodeIfStarted() => ready.IsCompletedSuccessfully ? ready.Result : null;

        app.MapGet("/healthz", async http => await AnswerAsync(http, await ready, IsHealthy));
        app.MapGet("/api/v1/cluster", async http => await AnswerClusterAsync(http, await ready));

        // A probe must not wait for a start.
        app.MapGet("/readyz", http => AnswerAsync(http, NodeIfStarted(), TakesCommands));
        app.MapGet("/livez", http => AnswerAsync(http, NodeIfStarted(), _ => true));
    }

    private static bool IsHealthy(Health health) => health is Health.Working or Health.Standby;

    /// <summary>A silent neighbour is no reason to restart a node, or to keep commands from it.</summary>
    private static bool TakesCommands(Health health) => health is Health.Working or Health.Degraded or Health.Standby;

    private static Task AnswerClusterAsync(HttpContext http, LiveNode node)
    {
        if (node.Cluster is not { } cluster)
        {
            return http.FailAsync(
                HttpStatusCode.NotFound,
                "this railway is running in one process, and has no cluster"
            );
        }

        return http.AnswerAsync(HttpStatusCode.OK, new ClusterBody(cluster.Name, cluster.Nodes().Select(BodyOf)));
    }

    private static NodeBody BodyOf(NodeView node) =>
        new(node.Name, node.Locations, node.State, node.Epoch, node.IsMember, node.Problem);

    private static Task AnswerAsync(HttpContext http, LiveNode? node, Func<Health, bool> isFine)
    {
        var status = node?.Indications.Status ?? new(Health.Starting);
        bool mayKnowWhy = node?.RequiresLogin != true || Login.CallerOf(http) is not null;
        return http.AnswerAsync(
            isFine(status.Health) ? HttpStatusCode.OK : HttpStatusCode.ServiceUnavailable,
            Bodies.Of(mayKnowWhy ? status : status with { Problem = null })
        );
    }

    private sealed record ClusterBody(string Node, IEnumerable<NodeBody> Nodes);

    private sealed record NodeBody(
        string Name,
        IReadOnlyList<string> Locations,
        PeerState State,
        long Epoch,
        bool Member,
        string? Problem
    );
}
