using System.Net;
using System.Text;
using Tappet.Layout;

namespace Tappet.Formats.Tables;

/// <summary>A page for reading or printing that needs no other file and runs no script.</summary>
internal sealed class HtmlPage(Railway railway, string subject, string moreStyle = "")
{
    private static readonly string Style = new StreamReader(
        typeof(HtmlPage).Assembly.GetManifestResourceStream("tables/page.css")!
    ).ReadToEnd();

    private readonly StringBuilder body = new();

    public static string Of(Railway railway, string subject, params Table[] tables) =>
        new HtmlPage(railway, subject).Add(tables).ToString();

    /// <summary>Adds text as an element.</summary>
    public HtmlPage Add(string element, string text) =>
        AddMarkup($"<{element}>{WebUtility.HtmlEncode(text)}</{element}>");

    public HtmlPage Add(IEnumerable<Table> tables) => tables.Aggregate(this, (page, table) => page.Add(table));

    /// <summary>Columns that are empty in every row are left out, to save the width of the paper.</summary>
    public HtmlPage Add(Table table)
    {
        Add("h2", table.Title);
        var used = Enumerable
            .Range(0, table.Columns.Count)
            .Where(column => table.Rows.Any(row => row[column].Length > 0))
            .ToList();
        if (used.Count == 0)
        {
            return Add("p", "None.");
        }

        string Row(string cell, IReadOnlyList<string> row)
        {
            var cells = used.Select(column => $"<{cell}>{WebUtility.HtmlEncode(row[column])}</{cell}>");
            return $"<tr>{string.Concat(cells)}</tr>\n";
        }

        string rows = string.Concat(table.Rows.Select(row => Row("td", row)));
        return AddMarkup($"<table>\n<thead>{Row("th", table.Columns)}</thead>\n<tbody>\n{rows}</tbody>\n</table>");
    }

    public HtmlPage AddMarkup(string markup)
    {
        body.Append(markup).Append('\n');
        return this;
    }

    public override string ToString()
    {
        string title = WebUtility.HtmlEncode($"{railway.Name}: {subject}");
        string origin = $"Written by Tappet from data with the hash {railway.DataHash:x16}.";
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title}</title>
            <style>
            {moreStyle}{Style}</style>
            </head>
            <body>
            <h1>{title}</h1>
            <p class="origin">{origin} Tappet is not certified for controlling trains.</p>
            {body}</body>
            </html>

            """;
    }
}
