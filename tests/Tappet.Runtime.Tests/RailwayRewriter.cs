using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using Tappet.Layout;
using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Runtime.Tests;

/// <summary>Writes a railway's data again, as one file with no substitutions, and spelt in another way.</summary>
internal sealed class RailwayRewriter
{
    private static readonly JsonSerializerOptions Json = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly HoconObject root;
    private readonly ValueReadings readings;

    public RailwayRewriter(Railway railway)
    {
        var faults = new Faults();
        root = HoconReader.Read(railway.Source.Files[0].Name, railway.Source, faults);
        readings = RailwayReader.Read(root, railway.Source, faults, new()).Meaning.Readings;
        Original = railway;
    }

    [Flags]
    public enum Changes
    {
        ReverseSets = 1,
        ReverseKeys = 2,
        CaseAndSpaces = 4,
        Units = 8,
        AddLocations = 16,
        Brackets = 32,
        All = 63,
    }

    public Railway Original { get; }

    public Railway Rewrite(Changes changes) => Railways.Parse(WriteFields(root, changes));

    private static string Quoted(string text) => JsonSerializer.Serialize(text, Json);

    private static string InOtherUnits(string text)
    {
        var match = Regex.Match(text, "^([0-9.]+)(km|s|km/h)$");
        if (!match.Success)
        {
            return text == "yes" ? "on" : text;
        }

        decimal number = decimal.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
        return match.Groups[2].Value switch
        {
            "km" => FormattableString.Invariant($"{number * 1000} metres"),
            "s" => FormattableString.Invariant($"0m{number * 1000}ms"),
            _ => FormattableString.Invariant($"{number:0.000}kph"),
        };
    }

    private string WriteFields(HoconObject parent, Changes changes)
    {
        string Key(string key) => changes.HasFlag(Changes.CaseAndSpaces) ? Respelt(key) : key;
        static string Respelt(string key) =>
            key.Contains(' ') ? Spelling.Key(key) : key.ToUpperInvariant().Insert(1, " ");

        var fields = changes.HasFlag(Changes.ReverseKeys) ? parent.Fields.Reverse() : parent.Fields;
        var lines = fields
            .Where(field => field.Key != "define")
            .Select(field => $"{Quoted(Key(field.Key))} = {Write(field.Value, changes)}\n");
        return string.Concat(lines);
    }

    private string Write(HoconValue value, Changes changes)
    {
        if (value is HoconObject parent)
        {
            return $"{{\n{WriteFields(parent, changes)}}}";
        }

        if (value is HoconText text)
        {
            string written = Quoted(Write(text, changes));
            return changes.HasFlag(Changes.Brackets) && readings.Sets.Contains(text) ? $"[{written}]" : written;
        }

        var items = ((HoconList)value).Items.Select(item => Write(item, changes)).ToList();
        if (changes.HasFlag(Changes.ReverseSets) && readings.Sets.Contains(value))
        {
            items.Reverse();
        }

        return changes.HasFlag(Changes.Brackets) && items is [var only] ? only : $"[{string.Join(", ", items)}]";
    }

    private string Write(HoconText text, Changes changes)
    {
        string written = changes.HasFlag(Changes.AddLocations) ? WithLocation(text) : text.Text;
        written = changes.HasFlag(Changes.Units) ? InOtherUnits(written) : written;
        return changes.HasFlag(Changes.CaseAndSpaces) ? written.ToUpperInvariant() : written;
    }

    /// <summary>
    /// Whatever the product says that a text may be written as, so that tests can check that it is so.
    /// </summary>
    private string WithLocation(HoconText text)
    {
        int[] wordsOneAndTwo = [0, text.Text.IndexOf(' ') + 1];
        var candidates =
            from at in wordsOneAndTwo.Distinct()
            from location in Original.Locations
            select text.Text.Insert(at, $"{location.Id}/");
        return candidates.FirstOrDefault(each => readings.MeansTheSame(text, Spelling.Key(each)), text.Text);
    }
}
