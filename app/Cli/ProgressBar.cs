using System.Diagnostics;
using Tappet.Proof;

namespace Tappet.App.Cli;

/// <summary>
/// One line on a terminal's standard error that is drawn over and over. Anywhere else it writes nothing.
/// </summary>
internal sealed class ProgressBar(TextWriter error) : IDisposable
{
    private const int Width = 30;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(80);

    private readonly bool isTerminal = error == Console.Error && !Console.IsErrorRedirected;
    private readonly Lock drawing = new();
    private long drawnAt;
    private int drawn;

    /// <summary>Any thread may call it.</summary>
    public void Show(StageProgress progress)
    {
        if (isTerminal && Stopwatch.GetElapsedTime(drawnAt) > Interval)
        {
            int filled = (int)((long)Width * progress.Done / Math.Max(progress.Total, 1));
            Draw($"[{new string('#', filled).PadRight(Width, '.')}] {progress.Stage} {progress.Done}/{progress.Total}");
            drawnAt = Stopwatch.GetTimestamp();
        }
    }

    /// <summary>Takes the bar away while results are written to the same terminal.</summary>
    public void Aside(Action write)
    {
        lock (drawing)
        {
            Draw(string.Empty);
            write();
        }
    }

    public void Dispose() => Draw(string.Empty);

    private void Draw(string line)
    {
        lock (drawing)
        {
            if (drawn + line.Length > 0)
            {
                error.Write($"\r{line.PadRight(drawn)}\r");
                drawn = line.Length;
            }
        }
    }
}
