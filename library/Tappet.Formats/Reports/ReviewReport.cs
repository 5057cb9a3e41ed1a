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
        page.Add(Properties(report));
        AddCounterexamples(page, railway, report);
        page.Add(UsesWithoutWitness(report)).Add(ProofAssumptions(report));
        page.Add("h2", "Diagrams").AddMarkup($"<figure>{DiagramSvg.Sheet(railway)}</figure>");
        page.Add(ControlTable.Of(railway)).Add(LockingTable.Of(railway).Split());
        page.Add(Differences(railway)).Add(Equipment(railway));
        return page.ToString();
    }

    private static Table Properties(Report report)
    {
        static string[] Row(Result result) =>
            [result.Name, result.Meaning, $"{result.Cases}", VerifyReport.Words(result), result.Detail ?? ""];
        return new(
            "Properties",
            ["property", "meaning", "cases", "result", "detail"],
            [.. report.Properties.Select(Row)]
        );
    }

    private static void AddCounterexamples(HtmlPage page, Railway railway, Report report)
    {
        var traces = new Traces(railway, railway.BuildInterlocking());
        foreach (var result in report.Properties)
        {
            if (result is { Verdict: CheckVerdict.Violated, Commands: { } commands })
            {
                page.Add("h3", $"Counterexample to {result.Name}");
                page.Add("pre", traces.Write([result.Detail ?? ""], commands));
            }
        }
    }

    private static Table UsesWithoutWitness(Report report)
    {
        var rows = report
            .Witnesses.Where(result => result.Verdict != CheckVerdict.Usable)
            .Select(result => new[] { result.Name, VerifyReport.Words(result), result.Detail ?? "" });
        return new("Uses without a witness", ["use", "result", "detail"], [.. rows]);
    }

    private static Table ProofAssumptions(Report report)
    {
        var named = report.Assumptions.Select(each => new[] { each.Key, each.Value });
        var ofModel = Assumptions.OfTheModel.Select(wording => new[] { "the model", wording });
        return new("Assumptions of the proof", ["name", "assumption"], [.. named, .. ofModel]);
    }

    private static Table Differences(Railway railway)
    {
        var rows = RouteDifferences.Of(railway).Select(difference => new[] { difference.Route, difference.Text });
        return new("Written routes that differ from derived ones", ["route", "difference"], [.. rows]);
    }

    private static Table Equipment(Railway railway)
    {
        static string[] Row(Listing listing) =>
            [
                $"{listing.Item}",
                listing.Item.Location,
                listing.Description,
                listing.Source ?? "",
                listing.Assumed ?? "",
            ];
        var listings = railway.Listings.Where(listing =>
            listing.Item.Kind != Kinds.Route || listing.Assumed is not null
        );
        return new(
            "Equipment, with its sources and what is assumed",
            ["item", "location", "description", "source", "assumed"],
            [.. listings.Select(Row)]
        );
    }

    private static string Summary(Report report)
    {
        string verdict = report.Verdict switch
        {
            CheckVerdict.Violated => "Violated: this railway is unsafe, or has something that can never be used.",
            CheckVerdict.Undecided => "Undecided: not everything was proved, and no counterexample was found.",
            _ => "Every safety property is proved, given the assumptions below. "
                + "Any deadlines were met in simulation, which is not a proof.",
        };
        int usable = report.Witnesses.Count(result => result.Verdict == CheckVerdict.Usable);
        return $"{verdict} {usable} of {report.Witnesses.Count} uses have a witness.";
    }
}
