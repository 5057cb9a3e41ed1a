using System.Net;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Tappet.Runtime;

namespace Tappet.App.Api;

/// <summary>
/// The JSON that the API answers with. These names are a public contract, so they are kept apart from the runtime's
/// own.
/// </summary>
internal static class Bodies
{
    public static JsonSerializerOptions Json { get; } =
        new(JsonSerializerDefaults.Web)
        {
            // It is only ever served as JSON, with sniffing forbidden, and quoted names should be readable with curl.
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        };

    public static Task AnswerAsync<T>(this HttpContext http, HttpStatusCode status, T body)
    {
        http.Response.StatusCode = (int)status;
        return http.Response.WriteAsJsonAsync(body, Json);
    }

    public static Task FailAsync(
        this HttpContext http,
        HttpStatusCode status,
        string error,
        string? suggestion = null,
        int? column = null
    ) => http.AnswerAsync(status, new ErrorBody(error, suggestion, column));

    public static StatusBody Of(NodeStatus status) => new(status.Health, status.Problem);

    public static ItemBody Of(ItemState item) => new(item.Item.Location, item.Item.Kind, item.Item.Name, item.State);

    public static NoteBody Of(Note note) =>
        new(note.Item.Location, note.Item.Kind, note.Item.Name, note.Key, note.Text, note.Authority?.Name);

    public static FieldBody Of(FieldView field)
    {
        var trains =
            from train in field.Trains
            let tracks = train.Tracks.Select(track => new TrackBody(track.Location, track.Name))
            select new TrainBody(train.Name, train.Length, train.State, [.. tracks]);
        return new([.. trains], field.Incidents);
    }
}

/// <param name="EventId">Sent as Last-Event-ID, it gives the events that follow this state.</param>
internal sealed record StateBody(
    string Railway,
    Health Status,
    string? Problem,
    string EventId,
    IEnumerable<ItemBody> Items,
    IEnumerable<HeldBody>? HeldAtStop,
    IEnumerable<NoteBody> Notes,
    IReadOnlyList<TrainBody> Trains,
    IReadOnlyList<string> Incidents
);

internal sealed record StatusBody(Health Status, string? Problem);

internal sealed record ItemBody(string Location, string Kind, string Name, string State);

internal sealed record HeldBody(string Location, string Name, IReadOnlyList<string> Reasons);

internal sealed record NoteBody(string Location, string Kind, string Name, string Key, string Text, string? Authority);

internal sealed record FieldBody(IReadOnlyList<TrainBody> Trains, IReadOnlyList<string> Incidents);

internal sealed record TrainBody(string Name, double Length, string State, IReadOnlyList<TrackBody> Tracks);

internal sealed record TrackBody(string Location, string Name);

internal sealed record OutcomeBody(CommandStatus Outcome, string Command, IReadOnlyList<string> Reasons);

internal sealed record ErrorBody(string Error, string? Suggestion, int? Column);
