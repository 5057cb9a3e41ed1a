using System.Diagnostics.Metrics;
using System.Text.Json;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using Tappet.App.Api;
using Tappet.Runtime;

namespace Tappet.App.Hosting;

/// <summary>
/// Sends a node's metrics to an OpenTelemetry collector. Unless one is made, the SDK is not even loaded.
/// </summary>
internal sealed class MetricExport : IDisposable
{
    private const int MillisecondsBetween = 10_000;
    private const int MillisecondsToSend = 2_000;

    private readonly Meter meter = new(Metrics.Name);
    private readonly MeterProvider provider;

    public MetricExport(LiveNode node, string name, Uri collector)
    {
        meter.CreateObservableGauge(
            "tappet.status",
            () => Count([node.Indications.Status.Health]),
            description: "1 for this node's status, and 0 for each other"
        );
        meter.CreateObservableGauge(
            "tappet.nodes",
            () => Count([.. node.Cluster?.Nodes().Select(each => each.State) ?? []]),
            description: "Nodes, by how this one sees them"
        );
        meter.CreateObservableGauge(
            "tappet.signals.held",
            () => node.HeldAtStop().Count,
            description: "Signals at stop although a route is asked for"
        );
        provider = Sdk.CreateMeterProviderBuilder()
            .ConfigureResource(resource => resource.AddService("tappet", serviceInstanceId: name))
            .AddMeter(Metrics.Name, "System.Runtime")
            .AddOtlpExporter(
                (exporter, reader) =>
                {
                    exporter.Endpoint = collector;
                    exporter.Protocol = OtlpExportProtocol.HttpProtobuf;
                    exporter.TimeoutMilliseconds = MillisecondsToSend;
                    reader.PeriodicExportingMetricReaderOptions.ExportIntervalMilliseconds = MillisecondsBetween;
                }
            )
            .Build();
    }

    public void Dispose()
    {
        provider.Dispose();
        meter.Dispose();
    }

    private static IEnumerable<Measurement<int>> Count<T>(T[] states)
        where T : struct, Enum
    {
        foreach (var state in Enum.GetValues<T>())
        {
            string word = JsonNamingPolicy.KebabCaseLower.ConvertName($"{state}");
            int count = states.Count(each => each.Equals(state));
            yield return new(count, KeyValuePair.Create<string, object?>("state", word));
        }
    }
}
