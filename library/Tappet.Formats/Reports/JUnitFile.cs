using System.Xml;
using System.Xml.Linq;
using Tappet.Layout.Text;
using Tappet.Operations;

namespace Tappet.Formats.Reports;

/// <param name="Outcome">
/// Fine passes, a finding is a failure, and anything else is an error, so that no CI takes undecided for a pass.
/// </param>
internal sealed record JUnitCase(
    string Suite,
    string Name,
    ExitCode Outcome,
    string Message,
    IEnumerable<string> Lines
);

/// <summary>Results in the XML that CI servers read.</summary>
internal static class JUnitFile
{
    public static void Write(string path, string title, IReadOnlyList<JUnitCase> cases)
    {
        var suites = cases
            .GroupBy(each => each.Suite)
            .Select(suite => new XElement("testsuite", Totals(suite.Key, [.. suite]), suite.Select(Case)));
        OutputFile.Write(
            path,
            $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{new XElement("testsuites", Totals(title, cases), suites)}\n",
            mayReplace: true
        );
    }

    private static XAttribute[] Totals(string name, IReadOnlyList<JUnitCase> cases) =>
        [
            new("name", Legal(name)),
            new("tests", cases.Count),
            new("failures", cases.Count(each => each.Outcome == ExitCode.Finding)),
            new("errors", cases.Count(each => each.Outcome is not (ExitCode.Fine or ExitCode.Finding))),
        ];

    private static XElement Case(JUnitCase each) =>
        new(
            "testcase",
            new XAttribute("classname", Legal(each.Suite)),
            new XAttribute("name", Legal(each.Name)),
            each.Outcome == ExitCode.Fine
                ? new XElement("system-out", Legal(string.Join('\n', each.Lines.Prepend(each.Message))))
                : new XElement(
                    each.Outcome == ExitCode.Finding ? "failure" : "error",
                    new XAttribute("message", Legal(each.Message)),
                    Legal(string.Join('\n', each.Lines))
                )
        );

    private static string Legal(string text) =>
        string.Concat(text.Where(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter)));
}
