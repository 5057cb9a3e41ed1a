using System.Text.Json;
using System.Text.Json.Nodes;
using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>
/// Compares a railway's data with the <see cref="Railway.Canonical"/> form of other data. That form already ignores
/// letter case, spaces and the order of keys. This also sees through units, words for yes and no, and the order of
/// lists that are sets. Where it is not sure that two things mean the same, it says that they differ.
/// </summary>
internal sealed class DataMeaning(HoconObject root, IReadOnlySet<HoconField> remarks, ValueReadings readings)
{
    private const string Locations = "locations";

    public bool IsSameAs(string canonical) => Same(root, Parse(canonical));

    /// <summary>Whether all but the locations is the same.</summary>
    public bool SharesHeadingWith(string canonical) => SameFields(root, Parse(canonical), except: Locations);

    /// <summary>Whether both have a location, and say the same of it.</summary>
    public bool SharesLocationWith(string canonical, string location)
    {
        var own = (ValueOf(root, Locations) as HoconObject) is { } locations ? ValueOf(locations, location) : null;
        return own is not null && Same(own, Parse(canonical)?[Locations]?[Spelling.Key(location)]);
    }

    private static JsonNode? Parse(string canonical)
    {
        try
        {
            return JsonNode.Parse(canonical, documentOptions: new() { AllowDuplicateProperties = false });
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static HoconValue? ValueOf(HoconObject parent, string key) =>
        parent.Fields.FirstOrDefault(field => Spelling.Key(field.Key) == Spelling.Key(key))?.Value;

    private bool Same(HoconValue own, JsonNode? other)
    {
        if (own is not HoconList && !readings.Lists.Contains(own))
        {
            return SameSingle(own, other);
        }

        var items = (own as HoconList)?.Items ?? [own];
        List<JsonNode?> others = other is JsonArray array ? [.. array] : [other];
        if (items.Count != others.Count)
        {
            return false;
        }

        return readings.Sets.Contains(own)
            ? SameMembers(items, others)
            : items.Zip(others).All(pair => SameItem(pair.First, pair.Second));
    }

    private bool SameItem(HoconValue own, JsonNode? other) =>
        own is HoconList ? Same(own, other) : SameSingle(own, other);

    private bool SameMembers(IReadOnlyList<HoconValue> items, List<JsonNode?> others)
    {
        foreach (var item in items)
        {
            int match = others.FindIndex(other => SameItem(item, other));
            if (match < 0)
            {
                return false;
            }

            others.RemoveAt(match);
        }

        return true;
    }

    private bool SameSingle(HoconValue own, JsonNode? other) =>
        own switch
        {
            HoconObject parent => SameFields(parent, other),
            HoconText text when other?.GetValueKind() == JsonValueKind.String => SameText(
                text,
                other.GetValue<string>()
            ),
            _ => false,
        };

    private bool SameText(HoconText own, string other) =>
        Spelling.Key(own.Text) == other
        || (readings.Parsers.TryGetValue(own, out var parse) && parse(other)?.Equals(parse(own.Text)) == true);

    private bool SameFields(HoconObject own, JsonNode? other, string? except = null)
    {
        var fields = own.Fields.Where(field => !remarks.Contains(field) && Spelling.Key(field.Key) != except).ToList();
        return other is JsonObject others
            && fields.Count == others.Count(each => each.Key != except)
            && fields.TrueForAll(field => others[Spelling.Key(field.Key)] is { } value && Same(field.Value, value));
    }
}
