using System.Net;
using System.Text.Json;
using Tappet.Layout.Commands;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Api;

/// <summary>POST /api/v1/commands.</summary>
internal static class CommandEndpoint
{
    public const int LargestBody = 16 * 1024;

    private const int LongestKey = 255;
    private const string Example = "Send: {\"at\": \"LOCATION\", \"command\": \"reverse lever 12\"}";

    private static readonly string[] Fields = ["at", "command"];

    public static async Task ServeAsync(HttpContext http, LiveNode node)
    {
        try
        {
            string? key = KeyOf(http.Request);
            var command = Read(await FieldsAsync(http.Request), node.Catalogue);
            var outcome = await node.ExecuteAsync(command, key, Login.CallerOf(http));
            if (outcome.IsRepeat)
            {
                http.Response.Headers["Idempotency-Replayed"] = "true";
            }

            if (outcome.IsTemporary)
            {
                http.Response.Headers.RetryAfter = "1";
            }

            await http.AnswerAsync(
                StatusOf(outcome.Status),
                new OutcomeBody(outcome.Status, new CommandWriter(node.Catalogue).Write(command), outcome.Reasons)
            );
        }
        catch (NotUnderstoodException error)
        {
            await http.FailAsync(
                HttpStatusCode.BadRequest,
                error.Message,
                error.Suggestion,
                error.Column > 0 ? error.Column : null
            );
        }
        catch (BadHttpRequestException error)
        {
            await http.FailAsync(
                (HttpStatusCode)error.StatusCode,
                error.StatusCode == StatusCodes.Status413PayloadTooLarge
                    ? $"a request is at most {LargestBody} bytes"
                    : error.Message
            );
        }
    }

    private static HttpStatusCode StatusOf(CommandStatus status) =>
        status switch
        {
            CommandStatus.Accepted => HttpStatusCode.OK,
            CommandStatus.Refused => HttpStatusCode.Conflict,
            CommandStatus.KeyReused => HttpStatusCode.UnprocessableEntity,
            CommandStatus.Forbidden => HttpStatusCode.Forbidden,
            CommandStatus.Busy => HttpStatusCode.TooManyRequests,
            _ => HttpStatusCode.ServiceUnavailable,
        };

    private static string? KeyOf(HttpRequest request) =>
        request.Headers["Idempotency-Key"] switch
        {
            [] => null,
            [{ Length: > 0 and <= LongestKey } key] => key,
            _ => throw BadRequest($"there may be one Idempotency-Key, of 1 to {LongestKey} characters", null),
        };

    private static async Task<Dictionary<string, string?>> FieldsAsync(HttpRequest request)
    {
        try
        {
            return await JsonSerializer.DeserializeAsync<Dictionary<string, string?>>(
                request.Body,
                JsonSerializerOptions.Strict
            ) ?? [];
        }
        catch (JsonException)
        {
            throw BadRequest("the body is not a JSON object of strings, each named once", Example);
        }
    }

    private static Command Read(Dictionary<string, string?> fields, Catalogue catalogue)
    {
        if (fields.Keys.Except(Fields).FirstOrDefault() is { } unknown)
        {
            throw BadRequest(
                $"there is no field {Spelling.Quote(unknown)}",
                Spelling.DidYouMean(unknown, Fields) ?? Example
            );
        }

        string? at = fields.GetValueOrDefault("at") is { Length: > 0 } name
            ? catalogue.Location(new Word(name, Column: 0))
            : null;
        string text = fields.GetValueOrDefault("command")?.TrimEnd() ?? string.Empty;

        // A comment runs to the end of the text, and would hide a second line.
        if (text.AsSpan().ContainsAny('\r', '\n'))
        {
            throw BadRequest("a command is one line", "Send each in a request of its own.");
        }

        return new CommandReader(catalogue).Read(text, at, CommentsAfterText.None)
            ?? throw BadRequest("there is no command", Example);
    }

    /// <summary>It has no column, since the fault is not in the command's text.</summary>
    private static NotUnderstoodException BadRequest(string message, string? suggestion) => new(0, message, suggestion);
}
