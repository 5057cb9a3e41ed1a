using Tappet.Layout.Text;
using static System.Net.WebUtility;

namespace Tappet.Drills;

/// <summary>Draws a drill's timeline in SVG, with a row of bars for each fault, train and signal.</summary>
internal sealed class TimelineChart
{
    private const int LabelWidth = 190;
    private const int Width = 1000;
    private const int RowHeight = 17;
    private const int MostIntervals = 12;

    private static readonly int[] RoundSeconds =
    [
        1,
        2,
        5,
        10,
        30,
        60,
        120,
        300,
        600,
        1800,
        3600,
        7200,
        21_600,
        86_400,
        604_800,
    ];

    private readonly List<TimelineSpan> spans;
    private readonly TimeSpan start;
    private readonly TimeSpan end;
    private readonly double seconds;

    public TimelineChart(List<TimelineSpan> spans, TimeSpan end)
    {
        this.spans = spans;
        this.end = end;

        // The oldest spans of a very long run are gone, so the chart starts where the record is whole.
        start = spans.Count > Timeline.MostKept ? spans.Min(span => span.Until ?? end) : TimeSpan.Zero;
        seconds = Math.Max((end - start).TotalSeconds, 1);
    }

    /// <param name="breach">It is marked with a line.</param>
    public string Draw(Breach? breach)
    {
        var (rows, bottom) = Rows();
        string grid = string.Concat(Ticks().Select(tick => GridLine(tick, bottom)));
        string mark = breach is null
            ? string.Empty
            : $"<line class=\"breach\" {Upright(breach.When, bottom)}><title>{HtmlEncode(breach.Text)}</title></line>";
        return "<svg role=\"img\" aria-label=\"Faults, trains and aspects over time\" "
            + $"viewBox=\"0 0 {LabelWidth + Width + 24} {bottom + 4}\">\n{grid}{rows}{mark}</svg>";
    }

    private static string Clock(TimeSpan time) =>
        Quantities.Format(TimeSpan.FromMilliseconds(Math.Round(time.TotalMilliseconds)));

    private static bool EverChanged(IEnumerable<TimelineSpan> signal) =>
        signal.Count(span => span.State != "stop") > (signal.Last().State == "stop" ? 0 : 1);

    private (string Markup, int Bottom) Rows()
    {
        List<string> parts = [];
        int y = RowHeight;
        foreach (var lane in spans.GroupBy(span => span.Lane).OrderBy(lane => lane.Key))
        {
            y += RowHeight + 4;
            parts.Add($"<text class=\"heading\" y=\"{y - 5}\">{lane.Key}s</text>\n");
            foreach (
                var row in lane.GroupBy(span => span.Name).Where(row => lane.Key != Lane.Signal || EverChanged(row))
            )
            {
                parts.Add($"<text x=\"10\" y=\"{y + RowHeight - 6}\">{HtmlEncode(row.Key)}</text>\n");

                // A brief proceed is drawn last, so that the stop which follows does not hide it.
                parts.AddRange(row.OrderBy(span => span.State != "stop").Select(span => Bar(span, y)));
                y += RowHeight;
            }
        }

        return (string.Concat(parts), y);
    }

    private string Bar(TimelineSpan span, int y)
    {
        var until = span.Until ?? end;
        string style = span.Lane == Lane.Fault ? "fault" : span.State.Split(' ')[0];
        string title = HtmlEncode($"{span.Name}: {span.State}, from {Clock(span.From)} to {Clock(until)}");
        double width = Math.Max(X(until) - X(span.From), 1);
        return $"<rect class=\"{style}\" x=\"{X(span.From):0.#}\" y=\"{y + 1}\" "
            + $"width=\"{width:0.#}\" height=\"{RowHeight - 4}\"><title>{title}</title></rect>\n";
    }

    private IEnumerable<TimeSpan> Ticks()
    {
        int step = RoundSeconds.FirstOrDefault(round => seconds / round <= MostIntervals, RoundSeconds[^1]);
        return Enumerable
            .Range((int)Math.Ceiling(start.TotalSeconds / step), MostIntervals + 1)
            .Select(tick => TimeSpan.FromSeconds((long)tick * step))
            .Where(tick => tick <= end);
    }

    private string GridLine(TimeSpan tick, int bottom) =>
        $"<line {Upright(tick, bottom)}/>"
        + $"<text x=\"{X(tick):0.#}\" y=\"12\" text-anchor=\"middle\">{Clock(tick)}</text>\n";

    private string Upright(TimeSpan time, int bottom) =>
        $"x1=\"{X(time):0.#}\" x2=\"{X(time):0.#}\" y1=\"{RowHeight}\" y2=\"{bottom}\"";

    private double X(TimeSpan time) => LabelWidth + (Width * Math.Clamp((time - start).TotalSeconds / seconds, 0, 1));
}
