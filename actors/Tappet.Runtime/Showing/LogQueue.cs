using System.Threading.Channels;

namespace Tappet.Runtime;

/// <summary>
/// A node's log. Writing never waits for whoever reads it: if that falls far behind, the oldest lines are dropped.
/// </summary>
internal sealed class LogQueue(TimeProvider time)
{
    private const int Kept = 4096;

    private static readonly TimeSpan BetweenRepeats = TimeSpan.FromMinutes(1);

    private readonly Channel<LogLine> lines = Channel.CreateBounded<LogLine>(
        new BoundedChannelOptions(Kept) { FullMode = BoundedChannelFullMode.DropOldest }
    );
    private readonly OrderedDictionary<string, long> lastSaid = [];

    public ChannelReader<LogLine> Lines => lines.Reader;

    /// <param name="kind">A fixed word for programs to match on.</param>
    public void Note(string kind, string message, params (string Name, object Value)[] fields) =>
        lines.Writer.TryWrite(new(time.GetUtcNow(), "info", kind, message, fields));

    /// <inheritdoc cref="Note"/>
    public void Warn(string kind, string message, params (string Name, object Value)[] fields) =>
        lines.Writer.TryWrite(new(time.GetUtcNow(), "warning", kind, message, fields));

    /// <summary>For what happens again with every heartbeat. It is said once a minute.</summary>
    public void WarnOnce(string kind, string message, params (string Name, object Value)[] fields)
    {
        lock (lastSaid)
        {
            if (lastSaid.TryGetValue(message, out long last) && time.GetElapsedTime(last) < BetweenRepeats)
            {
                return;
            }

            lastSaid[message] = time.GetTimestamp();
            if (lastSaid.Count > Kept)
            {
                lastSaid.RemoveAt(0);
            }
        }

        Warn(kind, message, fields);
    }

    public void Write(NodeAction.Log log)
    {
        Action<string, string, (string, object)[]> write = log.Severity switch
        {
            Severity.Note => Note,
            Severity.Warning => Warn,
            _ => WarnOnce,
        };
        write(log.Kind, log.Message, log.Fields);
    }

    public void Close() => lines.Writer.TryComplete();
}

internal sealed record LogLine(
    DateTimeOffset Time,
    string Level,
    string Kind,
    string Message,
    IReadOnlyList<(string Name, object Value)> Fields
);
