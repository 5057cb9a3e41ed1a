using Tappet.Diagrams;
using Tappet.Formats.Tables;
using Tappet.Layout;
using Tappet.Operations;
using Tappet.Proof;

namespace Tappet.Formats.Reports;

/// <summary>All that a reviewer needs in one page: what was proved, on what it rests, and the design itself.</summary>
internal static class ReviewReport
{
    public static string Of(Railway railway, Report report)
    {
        var page = new HtmlPage(railway, "report");
        page.Add("h2", "Result").Add("p", Summary(report));
        page.Add(
            new Table(
                "Properties",
                ["property", "meaning", "cases", "result", "detail"],
                [
                    .. report.Properties.Select(result =>
                        new[]
                        {
                            result.Name,
                            result.Meaning,
                            $"{result.Cases}",
                            VerifyReport.Words(result),
                            result.Detail ?? "",
                        }
                    ),
                ]
            )
        );
        var traces = new Traces(railway, railway.BuildInterlocking());
        foreach (
            var result in report.Properties.Where(result =>
                result is { Verdict: CheckVerdict.Violated, Commands: not null }
            )
        )
        {
            page.Add("h3", $"Counterexample to {result.Name}")
                .Add("pre", traces.Write([result.Detail ?? ""], result.Commands!));
        }

        page.Add(
            new Table(
                "Uses without a witness",
                ["use", "result", "detail"],
                [
                    .. report
                        .Witnesses.Where(result => result.Verdict != CheckVerdict.Usable)
                        .Select(result => new[] { result.Name, VerifyReport.Words(result), result.Detail ?? "" }),
                ]
            )
        );
        page.Add(
            new Table(
                "Assumptions of the proof",
                ["name", "assumption"],
                [
                    .. report.Assumptions.Select(each => new[] { each.Key, each.Value }),
                    .. Assumptions.OfTheModel.Select(wording => new[] { "the model", wording }),
                ]
            )
        );
        page.Add("h2", "Diagrams").AddMarkup($"<figure>{DiagramSvg.Sheet(railway)}</figure>");
        page.Add(ControlTable.Of(railway)).Add(LockingTable.Of(railway).Split());
        page.Add(
            new Table(
                "Written routes that differ from derived ones",
                ["route", "difference"],
                [.. RouteDifferences.Of(railway).Select(difference => new[] { difference.Route, difference.Text })]
            )
        );
        page.Add(
            new Table(
                "Equipment, with its sources and what is assumed",
                ["item", "location", "description", "source", "assumed"],
                [
                    .. railway
                        .Listings.Where(listing => listing.Item.Kind != Kinds.Route || listing.Assumed is not null)
                        .Select(listing =>
                            new[]
                            {
                                $"{listing.Item}",
                                listing.Item.Location,
                                listing.Description,
                                listing.Source ?? "",
                                listing.Assumed ?? "",
                            }
                        ),
                ]
            )
        );
        return page.ToString();
    }

    private static string Summary(Report report)
    {
        string verdict = report.Verdict switch
        {
            CheckVerdict.Violated => "Violated: this railway is unsafe, or has something that can never be used.",
            CheckVerdict.Undecided => "Undecided: not everything was proved, and no counterexample was found.",
            _ =>
                "Every safety property is proved, given the assumptions below. Any deadlines were met in simulation, which is not a proof.",
        };
        return $"{verdict} {report.Witnesses.Count(result => result.Verdict == CheckVerdict.Usable)} of {report.Witnesses.Count} uses have a witness.";
    }
}
