using System.Text.Json;
using Tappet.Layout.Text;

namespace Tappet.Layout;

/// <summary>
/// All the text that a railway was read from, so that it can be read again when the files have changed or gone.
/// Journals keep it as JSON, so the names of its members are a stored format.
/// </summary>
/// <param name="Files">The main file comes first.</param>
internal sealed record RailwaySource(IReadOnlyList<SourceText> Files) : ISourceFiles
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>The name of the built-in railway that it is an edition of, if it is one.</summary>
    public string? BuiltIn { get; init; }

    /// <summary>Gives null if it is not what <see cref="ToJson"/> writes.</summary>
    public static RailwaySource? FromJson(string json)
    {
        try
        {
            var source = JsonSerializer.Deserialize<RailwaySource>(json, Json);
            return source is { Files.Count: > 0 } && !source.Files.Contains(null) ? source : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, Json);

    /// <summary>Whether the two have the same text, wherever their files lay.</summary>
    public bool ReadsAs(RailwaySource? other) =>
        other is not null
        && BuiltIn == other.BuiltIn
        && Files.Select(file => file.Text).SequenceEqual(other.Files.Select(file => file.Text));

    /// <exception cref="BadInputException">It is not a sound railway.</exception>
    public Railway Load() => Railways.Read(Files[0].Name, this, BuiltIn);

    string ISourceFiles.Read(string name) =>
        Find(name)?.Text ?? throw new BadInputException(Place.StartOf(name), "it was not kept with the railway");

    string ISourceFiles.Resolve(string includingFile, string included) =>
        Find(includingFile)?.Includes.GetValueOrDefault(included) ?? included;

    private SourceText? Find(string name) => Files.FirstOrDefault(file => file.Name == name);
}

/// <param name="Includes">For each name that it includes, as written, the name of the file that was read.</param>
internal sealed record SourceText(string Name, string Text, Dictionary<string, string> Includes);
