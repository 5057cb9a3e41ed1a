using System.Text.Json;
using Tappet.App.Api;
using Tappet.Runtime;

namespace Tappet.App.Hosting;

/// <summary>Writes a node's log as one JSON object a line.</summary>
internal static class NodeLog
{
    /// <summary>Completes when the log is closed.</summary>
    public static async Task WriteAsync(LogQueue log, string node, TextWriter writer)
    {
        await foreach (var line in log.Lines.ReadAllAsync())
        {
            (string Name, object Value)[] fields =
            [
                ("time", line.Time.UtcDateTime),
                ("level", line.Level),
                ("node", node),
                ("event", line.Kind),
                ("message", line.Message),
                .. line.Fields,
            ];
            await writer.WriteLineAsync(JsonSerializer.Serialize(fields.ToDictionary(), Bodies.Json));
        }
    }

    /// <summary>Logs each change of status and each accident.</summary>
    public static async Task FollowAsync(Indications indications, LogQueue log, Task stop)
    {
        var before = new NodePicture(0, new(Health.Starting), [], new([], []));
        do
        {
            var now = indications.Picture();
            foreach (string incident in now.Field.Incidents.Except(before.Field.Incidents))
            {
                log.Warn("accident", $"Accident: {incident}.");
            }

            if (now.Status != before.Status)
            {
                LogStatus(log, now.Status);
            }

            before = now;
        } while (await Task.WhenAny(stop, indications.WhenAfter(before.Number)) != stop);
    }

    private static void LogStatus(LogQueue log, NodeStatus status)
    {
        string message = status.Problem ?? $"{status.Health}.";
        if (status.Health is Health.Degraded or Health.Stopped)
        {
            log.Warn("status", message, ("status", status.Health));
        }
        else
        {
            log.Note("status", message, ("status", status.Health));
        }
    }
}
