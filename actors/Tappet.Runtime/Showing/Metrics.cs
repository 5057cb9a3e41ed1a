using System.Diagnostics.Metrics;
using System.Text.Json;

namespace Tappet.Runtime;

/// <summary>What a node counts. They cost next to nothing, and go nowhere, until something listens.</summary>
internal static class Metrics
{
    public const string Name = "Tappet";

    private static readonly Meter Meter = new(Name);

    private static Histogram<double> Commands { get; } =
        Meter.CreateHistogram(
            "tappet.command.duration",
            "s",
            "Time to answer a command, by outcome",
            advice: new InstrumentAdvice<double>
            {
                HistogramBucketBoundaries = [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 10],
            }
        );

    public static Counter<long> Entries { get; } =
        Meter.CreateCounter<long>("tappet.journal.entries", description: "Entries made durable");

    private static Counter<long> Silences { get; } =
        Meter.CreateCounter<long>("tappet.contacts.lost", description: "Times that another territory fell silent");

    public static void Record(Outcome outcome, TimeSpan taken)
    {
        string word = JsonNamingPolicy.KebabCaseLower.ConvertName($"{outcome.Status}");
        Commands.Record(taken.TotalSeconds, KeyValuePair.Create<string, object?>("outcome", word));
    }

    public static void Count(NodeAction.Log log)
    {
        if (log.Kind == NodeAction.Log.ContactLost)
        {
            Silences.Add(1);
        }
    }
}
