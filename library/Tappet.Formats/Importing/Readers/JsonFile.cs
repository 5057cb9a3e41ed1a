using System.Text;
using System.Text.Json;
using Tappet.Layout.Text;

namespace Tappet.Formats.Importing.Readers;

/// <summary>A JSON object that holds lists of objects with ids. Its faults name the object and give its line.</summary>
internal sealed class JsonFile : IDisposable
{
    private readonly Dictionary<(string List, string Id), Place> places = [];
    private readonly JsonDocument document;

    public JsonFile(string text, string file)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        Scan(bytes, file);
        document = JsonDocument.Parse(bytes);
        Root = new(document.RootElement, "the file", Place.StartOf(file));
    }

    public JsonPart Root { get; }

    /// <summary>A list that may be absent, by id.</summary>
    public Dictionary<string, JsonPart> ById(string list, string kind)
    {
        Dictionary<string, JsonPart> found = [];
        foreach (var (index, member) in (Root.Optional(list)?.Members ?? []).Index())
        {
            var id = (member with { Owner = $"{kind} number {index + 1}", Key = null })["id"].Text;
            var part = new JsonPart(
                member.Json,
                $"{kind} {Spelling.Quote(id)}",
                places.GetValueOrDefault((list, id), Root.Place)
            );
            if (!found.TryAdd(id, part))
            {
                throw part.Fault("has an id that is already used");
            }
        }

        return found;
    }

    public void Dispose() => document.Dispose();

    /// <summary>A parsed document keeps no positions, and a failed parse does not say what it was in.</summary>
    private void Scan(byte[] bytes, string file)
    {
        const int MemberDepth = 3;
        var reader = new Utf8JsonReader(bytes);
        string? list = null;
        string? key = null;
        string? id = null;
        var line = 1;
        var lineStart = 0;
        var counted = 0;
        try
        {
            while (reader.Read())
            {
                var text = reader.TokenType is JsonTokenType.PropertyName or JsonTokenType.String
                    ? reader.GetString()
                    : null;
                if (reader.TokenType == JsonTokenType.PropertyName)
                {
                    key = text;
                    list = reader.CurrentDepth == 1 ? text : list;
                }
                else if (reader.CurrentDepth < MemberDepth)
                {
                    id = null;
                }
                else if (text is not null && (reader.CurrentDepth, key) is (MemberDepth, "id"))
                {
                    var passed = bytes.AsSpan(counted, (int)reader.TokenStartIndex - counted);
                    var lastBreak = passed.LastIndexOf((byte)'\n');
                    if (lastBreak >= 0)
                    {
                        lineStart = counted + lastBreak + 1;
                    }

                    id = text;
                    line += passed.Count((byte)'\n');
                    counted += passed.Length;
                    places[(list!, id)] = new(file, line, counted - lineStart + 1);
                }
            }
        }
        catch (Exception broken) when (broken is JsonException or InvalidOperationException)
        {
            var place = broken is JsonException { LineNumber: { } row, BytePositionInLine: { } column }
                ? new Place(file, (int)row + 1, (int)column + 1)
                : new(file, line, 1);
            var inList = list is null ? "" : $" in {Spelling.Quote(list)}";
            var atMember = id is null ? "" : $", at {Spelling.Quote(id)}";
            throw new BadInputException(place, $"the JSON is cut short or damaged{inList}{atMember}");
        }
    }
}

/// <param name="Owner">The object with an id that it is, or is part of.</param>
/// <param name="Key">Where in its owner it is.</param>
internal sealed record JsonPart(JsonElement Json, string Owner, Place Place, string? Key = null)
{
    public string Text => As(JsonValueKind.String, "text").GetString()!;

    public double Number =>
        As(JsonValueKind.Number, "a number").TryGetDouble(out var number) && double.IsFinite(number) && number >= 0
            ? number
            : throw Fault("is negative or too large");

    public IEnumerable<JsonPart> Members =>
        As(JsonValueKind.Array, "a list").EnumerateArray().Select(member => this with { Json = member });

    public IEnumerable<(string Name, JsonPart Value)> Fields =>
        As(JsonValueKind.Object, "an object")
            .EnumerateObject()
            .Select(each => (each.Name, Inner(each.Name, each.Value)));

    public JsonPart this[string key] => Optional(key) ?? throw Fault($"has no {Spelling.Quote(key)}");

    public JsonPart? Optional(string key) =>
        As(JsonValueKind.Object, "an object").TryGetProperty(key, out var value)
        && value.ValueKind != JsonValueKind.Null
            ? Inner(key, value)
            : null;

    public string OneOf(params string[] allowed) =>
        allowed.Contains(Text)
            ? Text
            : throw Fault($"is the unknown {Spelling.Quote(Text)}", Spelling.DidYouMean(Text, allowed));

    public T Follow<T>(IReadOnlyDictionary<string, T> known, string kind, string? id = null) =>
        known.TryGetValue(id ?? Text, out var target)
            ? target
            : throw Fault($"refers to {Spelling.Quote(id ?? Text)}, but there is no such {kind}");

    public BadInputException Fault(string clause, string? suggestion = null) =>
        new(Place, $"{(Key is null ? "" : $"{Spelling.Quote(Key)} of ")}{Owner} {clause}", suggestion);

    private JsonPart Inner(string key, JsonElement value) =>
        this with
        {
            Json = value,
            Key = Key is null ? key : $"{Key}.{key}",
        };

    private JsonElement As(JsonValueKind kind, string what) =>
        Json.ValueKind == kind ? Json : throw Fault($"is not {what}");
}
