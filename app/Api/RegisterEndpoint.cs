using System.Globalization;
using System.Net;
using Tappet.Runtime;

namespace Tappet.App.Api;

/// <summary>GET /api/v1/register.</summary>
internal static class RegisterEndpoint
{
    private const int UsualLines = 200;
    private const int MostLines = 10_000;
    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss.fff'Z'";

    public static Task ServeAsync(HttpContext http, LiveNode node)
    {
        var query = http.Request.Query;
        string[] words = query["search"].ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var rows = node.JournalRows(latestFirst: query["format"] != "csv")
            .TakeWhile(_ => !http.RequestAborted.IsCancellationRequested);
        if (LimitOf(query) is not { } limit)
        {
            return http.FailAsync(HttpStatusCode.BadRequest, $"limit is a whole number from 1 to {MostLines}");
        }

        switch (query["format"].ToString())
        {
            case "csv":
                return WriteCsvAsync(http.Response, Register.Lines(rows).Where(Matches));
            case "json" or "":
                var latestFirst = rows.SelectMany(row => Register.Lines([row]).Reverse()).Where(Matches).Take(limit);
                return http.AnswerAsync(
                    HttpStatusCode.OK,
                    new RegisterBody(node.Railway.Name, [.. latestFirst.Reverse()])
                );
            default:
                return http.FailAsync(HttpStatusCode.BadRequest, "format is json or csv");
        }

        bool Matches(RegisterLine line)
        {
            string text = string.Join(' ', Cells(line));
            return Array.TrueForAll(words, word => text.Contains(word, StringComparison.OrdinalIgnoreCase));
        }
    }

    /// <summary>
    /// A spreadsheet would run a cell that starts like a formula, even in quotes, so such a cell is given an apostrophe
    /// first.
    /// </summary>
    public static string Cell(string text)
    {
        bool startsLikeFormula =
            text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r' or '\n', ..];
        string prefix = startsLikeFormula ? "'" : "";
        string escaped = text.Replace("\"", "\"\"");
        return $"\"{prefix}{escaped}\"";
    }

    /// <summary>Null if the limit that was given is not allowed.</summary>
    private static int? LimitOf(IQueryCollection query)
    {
        if (!query.ContainsKey("limit"))
        {
            return UsualLines;
        }

        bool isNumber = int.TryParse(query["limit"], NumberStyles.None, null, out int limit);
        return isNumber && limit is > 0 and <= MostLines ? limit : null;
    }

    private static string[] Cells(RegisterLine line) =>
        [
            line.Time.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture),
            line.Actor,
            $"{line.Entry}",
            line.Kind,
            line.Subject,
            line.Value,
        ];

    private static async Task WriteCsvAsync(HttpResponse response, IEnumerable<RegisterLine> lines)
    {
        response.ContentType = "text/csv; charset=utf-8";
        response.Headers.ContentDisposition = "attachment; filename=register.csv";
        await using var writer = new StreamWriter(response.Body, bufferSize: 16 * 1024) { NewLine = "\r\n" };
        await writer.WriteLineAsync("time,actor,entry,kind,subject,value");
        foreach (var line in lines)
        {
            await writer.WriteLineAsync(string.Join(',', Cells(line).Select(Cell)));
        }
    }

    private sealed record RegisterBody(string Railway, IReadOnlyList<RegisterLine> Register);
}
