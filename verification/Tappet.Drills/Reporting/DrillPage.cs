using static System.Net.WebUtility;

namespace Tappet.Drills;

/// <summary>A drill's report as one page that needs no script and no other file.</summary>
internal static class DrillPage
{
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

    private static readonly string[] BarStyles = ["fault", "moving", "standing", "stop", "caution", "clear"];

    public static string Unfinished => $"{Head}\n<h1 class=\"failed\">The drill did not finish.</h1></html>\n";

    /// <param name="caption">Says which run the timeline is of.</param>
    public static string Write(DrillReport report, string caption, Timeline timeline, TimeSpan end, Breach? breach)
    {
        string outcome = report.Passed ? "passed" : "failed";
        string failures = string.Concat(report.Failures.Select(Failure));
        string replay = report.Replay is null
            ? string.Empty
            : $"<p>To replay the first, shrunk: <code>{HtmlEncode(report.Replay)}</code></p>";
        string summary = Table(report.Summary());
        string faults = Table(report.FaultRows());
        string key = string.Concat(BarStyles.Select(style => $"<i class=\"{style}\"></i>{style}"));
        string chart = new TimelineChart([.. timeline.Spans], end).Draw(breach);
        string unfired = string.Concat(report.Rules.Where(rule => rule.NeverFired.Count > 0).Select(Unfired));
        return $"""
            {Head}
            <h1 class="{outcome}">{HtmlEncode(report.Verdict())}</h1>
            {failures}
            {replay}
            <div class="tables"><div><h2>What happened</h2>{summary}</div><div><h2>Faults</h2>{faults}</div></div>
            <h2>Timeline</h2>
            <p>{HtmlEncode(caption)}. Point at a bar for its details. Signals that never changed are left out. {key}</p>
            {chart}
            {(unfired.Length == 0 ? string.Empty : $"<h2>Rules never fired</h2>\n{unfired}")}
            </html>

            """;
    }

    private static string Table(IEnumerable<string[]> rows) => $"<table>{string.Concat(rows.Select(TableRow))}</table>";

    private static string TableRow(string[] row)
    {
        string cells = string.Concat(row.Skip(1).Select(cell => $"<td>{HtmlEncode(cell)}</td>"));
        return $"<tr><th>{HtmlEncode(row[0])}</th>{cells}</tr>\n";
    }

    private static string List(IEnumerable<string> items) =>
        $"<ul>{string.Concat(items.Select(item => $"<li>{HtmlEncode(item)}</li>\n"))}</ul>";

    private static string Failure(DrillReport.Failure failure) =>
        $"<p class=\"failed\">{HtmlEncode(failure.ToString())}</p>{List(failure.Reasons)}";

    private static string Unfired(DrillReport.RuleCount rule)
    {
        string summary = $"{HtmlEncode(rule.Name)}: {rule.NeverFired.Count} of {rule.Count}";
        return $"<details><summary>{summary}</summary>{List(rule.NeverFired)}</details>\n";
    }
}
