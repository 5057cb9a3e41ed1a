using System.Text.Json;
using System.Text.Json.Nodes;
using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>
/// Compares a railway's data with the <see cref="Railway.Canonical"/> form of other data. That form already ignores
/// letter case, spaces and the order of keys. This also sees through units, words for yes and no, the locations in
/// names, and the order of lists that are sets. Where it is not sure that two things mean the same, it says that they
/// differ.
/// </summary>
internal sealed class DataMeaning(HoconObject root, IReadOnlySet<HoconField> remarks, ValueReadings readings)
{
    private const string Locations = "locations";

    public ValueReadings Readings => readings;

    public bool IsSameAs(string canonical) => Same(root, Parse(canonical));

    /// <summary>
    /// The locations that both have and say the same of, each as a <see cref="Spelling.Key"/>. There are none if
    /// anything outside the locations differs.
    /// </summary>
    public HashSet<string> LocationsSharedWith(string canonical)
    {
        var other = Parse(canonical);
        if (!SameFields(root, other, except: Locations) || other?[Locations] is not JsonObject others)
        {
            return [];
        }

        var own = (HoconObject)root.Fields.First(field => Spelling.Key(field.Key) == Locations).Value;
        var shared = own.Fields.Where(location => Same(location.Value, others[Spelling.Key(location.Key)]));
        return [.. shared.Select(location => Spelling.Key(location.Key))];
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
            HoconText text => other?.GetValueKind() == JsonValueKind.String
                && readings.MeansTheSame(text, other.GetValue<string>()),
            _ => false,
        };

    private bool SameFields(HoconObject own, JsonNode? other, string? except = null)
    {
        if (other is not JsonObject others)
        {
            return false;
        }

        var unmatched = others.Select(each => each.Key).Where(key => key != except).ToHashSet();
        foreach (var field in own.Fields.Where(field => !remarks.Contains(field)))
        {
            string ownKey = Spelling.Key(field.Key);
            if (ownKey == except)
            {
                continue;
            }

            string? key = unmatched.Contains(ownKey)
                ? ownKey
                : unmatched.FirstOrDefault(each => readings.IsOtherKeyFor(field, each));
            if (key is null || !Same(field.Value, others[key]))
            {
                return false;
            }

            unmatched.Remove(key);
        }

        return unmatched.Count == 0;
    }
}
