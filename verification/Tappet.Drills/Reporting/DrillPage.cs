using Tappet.Layout.Text;
using static System.Net.WebUtility;

namespace Tappet.Drills;

/// <summary>A drill's report as one page that needs no script and no other file.</summary>
internal static class DrillPage
{
    private const int Labels = 190;
    private const int Width = 1000;
    private const int Row = 17;

    private const string Head = """
        <!DOCTYPE html>
        <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Tappet drill</title>
        <style>
        body { font: 15px/1.45 system-ui, sans-serif; color: #1c2128; background: #fff; max-width: 1220px; margin: 2em auto; padding: 0 1em }
        h1 { font-size: 1.35em } h2 { font-size: 1.1em; margin-top: 1.6em } .passed { color: #116329 } .failed { color: #b3261e }
        .tables { display: flex; flex-wrap: wrap; gap: 0 3em; align-items: start } .tables > :first-child { flex: 1 1 30em }
        table { border-collapse: collapse } td, th { text-align: left; vertical-align: top; padding: 2px 14px 2px 0; border-bottom: 1px solid #e4e7eb } th { white-space: nowrap; font-weight: 600 }
        svg { width: 100%; font-size: 11px } svg line { stroke: #e4e7eb } svg .breach { stroke: #b3261e; stroke-width: 2 } .heading { font-weight: 700; font-size: 12px }
        .fault { fill: #8250df; background: #8250df } .moving { fill: #0969da; background: #0969da } .standing { fill: #b6c2cf; background: #b6c2cf }
        .stop { fill: #f3c1bd; background: #f3c1bd } .caution { fill: #e3a008; background: #e3a008 } .clear { fill: #1a7f37; background: #1a7f37 }
        i { display: inline-block; width: 1.4em; height: .75em; margin: 0 .3em 0 1em }
        </style>
        """;

    public static string Unfinished => $"{Head}\n<h1 class=\"failed\">The drill did not finish.</h1></html>\n";

    /// <param name="caption">Says which run the timeline is of.</param>
    public static string Write(DrillReport report, string caption, Timeline timeline, TimeSpan end, Breach? breach)
    {
        static string Table(IEnumerable<string[]> rows) =>
            $"<table>{string.Concat(rows.Select(row => $"<tr><th>{HtmlEncode(row[0])}</th>{string.Concat(row.Skip(1).Select(cell => $"<td>{HtmlEncode(cell)}</td>"))}</tr>\n"))}</table>";
        static string List(IEnumerable<string> items) =>
            $"<ul>{string.Concat(items.Select(item => $"<li>{HtmlEncode(item)}</li>\n"))}</ul>";
        string key = string.Concat(
            "fault moving standing stop caution clear".Split(' ').Select(state => $"<i class=\"{state}\"></i>{state}")
        );
        string unfired = string.Concat(
            report
                .Rules.Where(rule => rule.NeverFired.Count > 0)
                .Select(rule =>
                    $"<details><summary>{HtmlEncode(rule.Name)}: {rule.NeverFired.Count} of {rule.Count}</summary>{List(rule.NeverFired)}</details>\n"
                )
        );
        return $"""
            {Head}
            <h1 class="{(report.Passed ? "passed" : "failed")}">{HtmlEncode(report.Verdict())}</h1>
            {string.Concat(
                report.Failures.Select(failure =>
                    $"<p class=\"failed\">{HtmlEncode(failure.ToString())}</p>{List(failure.Reasons)}"
                )
            )}
            {(
                report.Replay is null
                    ? string.Empty
                    : $"<p>To replay the first, shrunk: <code>{HtmlEncode(report.Replay)}</code></p>"
            )}
            <div class="tables"><div><h2>What happened</h2>{Table(report.Summary())}</div><div><h2>Faults</h2>{Table(
                report.FaultRows()
            )}</div></div>
            <h2>Timeline</h2>
            <p>{HtmlEncode(caption)}. Point at a bar for its details. Signals that never changed are left out. {key}</p>
            {Chart([.. timeline.Spells], end, breach)}
            {(unfired.Length == 0 ? string.Empty : $"<h2>Rules never fired</h2>\n{unfired}")}
            </html>

            """;
    }

    private static string Clock(TimeSpan time) =>
        Quantities.Format(TimeSpan.FromMilliseconds(Math.Round(time.TotalMilliseconds)));

    private static string Chart(List<TimelineSpan> spells, TimeSpan end, Breach? breach)
    {
        // The oldest spells of a very long run are gone, so the chart starts where the record is whole.
        var start = spells.Count > Timeline.MostKept ? spells.Min(spell => spell.Until ?? end) : TimeSpan.Zero;
        double seconds = Math.Max((end - start).TotalSeconds, 1);
        double X(TimeSpan time) => Labels + (Width * Math.Clamp((time - start).TotalSeconds / seconds, 0, 1));
        List<string> bars = [];
        int y = Row;
        foreach (var lane in spells.GroupBy(spell => spell.Lane).OrderBy(lane => lane.Key))
        {
            bars.Add($"<text class=\"heading\" y=\"{(y += Row + 4) - 5}\">{lane.Key}s</text>\n");
            foreach (
                var row in lane.GroupBy(spell => spell.Name)
                    .Where(row =>
                        lane.Key != Lane.Signal
                        || row.Count(spell => spell.State != "stop") > (row.Last().State == "stop" ? 0 : 1)
                    )
            )
            {
                bars.Add($"<text x=\"10\" y=\"{y + Row - 6}\">{HtmlEncode(row.Key)}</text>\n");
                // A brief proceed is drawn last, so that the stop which follows does not hide it.
                foreach (var spell in row.OrderBy(spell => spell.State != "stop"))
                {
                    string style = lane.Key == Lane.Fault ? "fault" : spell.State.Split(' ')[0];
                    string title = HtmlEncode(
                        $"{row.Key}: {spell.State}, from {Clock(spell.From)} to {Clock(spell.Until ?? end)}"
                    );
                    bars.Add(
                        $"<rect class=\"{style}\" x=\"{X(spell.From):0.#}\" y=\"{y + 1}\" width=\"{Math.Max(X(spell.Until ?? end) - X(spell.From), 1):0.#}\" height=\"{Row - 4}\"><title>{title}</title></rect>\n"
                    );
                }

                y += Row;
            }
        }

        int[] rounds = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 86_400, 604_800];
        int step = rounds.FirstOrDefault(round => seconds / round <= 12, rounds[^1]);
        string grid = string.Concat(
            Enumerable
                .Range((int)Math.Ceiling(start.TotalSeconds / step), 13)
                .Select(tick => TimeSpan.FromSeconds((long)tick * step))
                .Where(tick => tick <= end)
                .Select(tick =>
                    $"<line x1=\"{X(tick):0.#}\" x2=\"{X(tick):0.#}\" y1=\"{Row}\" y2=\"{y}\"/><text x=\"{X(tick):0.#}\" y=\"12\" text-anchor=\"middle\">{Clock(tick)}</text>\n"
                )
        );
        string mark = breach is null
            ? string.Empty
            : $"<line class=\"breach\" x1=\"{X(breach.When):0.#}\" x2=\"{X(breach.When):0.#}\" y1=\"{Row}\" y2=\"{y}\"><title>{HtmlEncode(breach.Text)}</title></line>";
        return $"<svg role=\"img\" aria-label=\"Faults, trains and aspects over time\" viewBox=\"0 0 {Labels + Width + 24} {y + 4}\">\n{grid}{string.Concat(bars)}{mark}</svg>";
    }
}
