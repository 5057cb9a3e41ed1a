using Tappet.Layout.Conditions;
using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>Areas: who may issue authorities where, and what protection counts.</summary>
internal sealed class AreaReader(List<ConfigObject> locations)
{
    private const int MostAtOnce = 12;

    private static readonly string[] KindWords = Variable.ValuesOf<AuthorityKind>();

    private static readonly (string Kind, string State)[] Particular =
    [
        (Kinds.Signal, "blocked"),
        (Kinds.Signal, "booked-out"),
        (Kinds.Section, "blocked"),
        (Kinds.Points, "blocked"),
        (Kinds.Points, "clipped normal"),
        (Kinds.Points, "clipped reverse"),
    ];

    private readonly List<Declaration> declared = Declaration.In(
        locations,
        "areas",
        Kinds.Area,
        "locations",
        "tracks",
        "issued-from",
        "at-once",
        "authorities"
    );

    public List<Area> Read(TrackPlan plan)
    {
        // A track that an area names belongs to it, even in a location that another area has.
        Dictionary<Item, Declaration> named = [];
        Dictionary<string, Declaration> located = [];
        foreach (var area in declared)
        {
            Assign(area, named, area.Data.Mentions("tracks", name => area.Data.Find(Kinds.Track, name)));
            Assign(area, located, area.Data.Mentions("locations", name => Location(area.Data, name.Text, name.Place)));
        }

        var tracks = plan
            .Tracks.Select(track => track.Id)
            .ToLookup(track => named.GetValueOrDefault(track) ?? located.GetValueOrDefault(track.Location));
        return [.. declared.Select(area => Read(area, [.. tracks[area]], plan.IsWhole))];
    }

    private static void Assign<T>(Declaration area, Dictionary<T, Declaration> owners, List<Mention<T>> mentions)
        where T : class
    {
        foreach (var (value, place) in mentions.Where(each => !owners.TryAdd(each.Value, area)))
        {
            area.Data.Fault(
                place,
                $"{value} is already in {owners[value].Id}",
                "One area issues for each place: remove it from the other."
            );
        }
    }

    private static string? Location(ConfigObject data, string name, Place place)
    {
        var found = data.Draft.Names.Location(name);
        if (found is null)
        {
            data.Fault(
                place,
                $"there is no location {Spelling.Quote(name)}",
                Spelling.DidYouMean(name, data.Draft.Names.Locations) ?? "Correct the name."
            );
        }

        return found;
    }

    private static Area Read(Declaration declaration, List<Item> tracks, bool isPlanWhole)
    {
        var (id, data) = declaration;
        if (tracks.Count == 0 && isPlanWhole && !data.Draft.Slips.Any)
        {
            data.Lacks($"{id} has no tracks", "Give it \"locations\" or \"tracks\".");
        }

        List<(string Location, Condition? While)> issuers = [];
        foreach (var field in data.Table("issued-from"))
        {
            var text = data.AsText(field.Value, field.Key);
            var condition = text is null || Spelling.Key(text.Text) == "always" ? null : data.Condition(text);
            issuers.Add((Location(data, field.Key, field.Place) ?? id.Location, condition));
        }

        issuers = data.Has("issued-from") ? issuers : [(id.Location, null)];
        data.Require("authorities", "{ toa.protection = [blocking] }");
        var area = new Area(
            id,
            tracks,
            [.. data.Table("authorities").Select(field => ReadRule(declaration, field)).OfType<AuthorityRule>()]
        )
        {
            Capacity = Math.Max(data.Count("at-once", MostAtOnce) ?? Area.UsualCapacity, 1),
            Issuers = issuers,
            Strangers =
            [
                .. data
                    .Draft.Names.Locations.Except(issuers.Select(each => each.Location))
                    .Order(StringComparer.Ordinal),
            ],
        };
        declaration.List(
            Wording.Clauses(
                (
                    "",
                    $"{tracks.Count} tracks in {string.Join(", ", tracks.Select(track => track.Location).Distinct())}"
                ),
                (
                    "issued from",
                    string.Join(
                        ", ",
                        issuers.Select(each =>
                            each.While is null ? each.Location : $"{each.Location} while {each.While}"
                        )
                    )
                )
            )
        );
        return area;
    }

    private static AuthorityRule? ReadRule(Declaration area, HoconField field)
    {
        int index = Array.IndexOf(KindWords, Spelling.Key(field.Key));
        if (index < 0)
        {
            area.Data.Slip(
                field.Place,
                $"{Spelling.Quote(field.Key)} is not a kind of authority",
                $"The kinds are {string.Join(", ", KindWords)}."
            );
            return null;
        }

        var data = area.Data.Open(
            field,
            $"{KindWords[index]} in {area.Id}",
            "protection",
            "protection-against",
            "also-needs",
            "confirm",
            "confirm-to-end",
            "ends-by",
            "one-at-a-time",
            "lasts"
        );
        var rule = new AuthorityRule((AuthorityKind)index, []);
        if (rule.Locks)
        {
            data.Require("protection", "[blocking, clipping]");
        }
        else
        {
            data.Forbid("it keeps no train out", "protection", "protection-against", "also-needs");
        }

        List<string> Confirmed(string key) =>
            [.. data.Mentions(key, text => Confirmation(data, text.Text, text.Place, [])).Select(each => each.Value)];
        rule = rule with
        {
            Protection = ReadProtection(data, "protection"),
            ProtectionAgainst = ReadProtectionAgainst(data),
            AlsoNeeds = [.. data.Mentions("also-needs", text => ReadSafeguard(data, text)).Select(each => each.Value)],
            Confirm = Confirmed("confirm"),
            ConfirmToEnd =
            [
                .. Confirmed("confirm-to-end")
                    .Union(rule.Kind == AuthorityKind.BlockWorking ? [Confirmations.Arrived] : []),
            ],
            EndsBy = data.Condition("ends-by"),
            IsOneAtATime = data.YesOrNo("one-at-a-time") ?? false,
            Lasts = data.Duration("lasts"),
        };
        foreach (string name in rule.Confirm.Intersect(rule.ConfirmToEnd))
        {
            data.Fault(
                data.PlaceOf("confirm"),
                $"{name} is needed both to issue {data.Title} and to end it",
                "Use a different confirmation for each."
            );
        }

        static string Either(IEnumerable<IReadOnlyList<string>> protection) =>
            string.Join(", or ", protection.Select(needs => string.Join(" and ", needs)));
        data.List(
            new Item(area.Id.Location, Kinds.Authority, $"{rule.Word} in {area.Id.Name}"),
            Wording.Clauses(
                ("", rule.Locks ? $"protected by {Either(rule.Protection)}" : "only recorded"),
                (
                    "",
                    string.Join(
                        "; ",
                        rule.ProtectionAgainst.Select(each =>
                            $"against {each.Key.Word()} trains by {Either(each.Value)}"
                        )
                    )
                ),
                ("also needs", string.Join(", ", rule.AlsoNeeds)),
                ("confirm", string.Join(", ", rule.Confirm)),
                ("confirm to end", string.Join(", ", rule.ConfirmToEnd)),
                ("or ends by", rule.EndsBy?.ToString()),
                ("", rule.IsOneAtATime ? "one at a time" : null),
                ("overdue after", rule.Lasts is { } time ? Quantities.Format(time) : null)
            ),
            area.Data
        );
        return rule;
    }

    private static List<IReadOnlyList<string>> ReadProtection(ConfigObject data, string key) =>
        [.. data.Texts(key).Select(text => ReadProtection(data, text))];

    private static Dictionary<Side, IReadOnlyList<IReadOnlyList<string>>> ReadProtectionAgainst(ConfigObject data)
    {
        var part = data.Field("protection-against") is { } field
            ? data.Part(field.Value, $"\"protection-against\" of {data.Title}", "up", "down")
            : null;
        return part is null
            ? []
            : Enum.GetValues<Side>()
                .Where(side => part.Has(side.Word()))
                .ToDictionary(
                    side => side,
                    IReadOnlyList<IReadOnlyList<string>> (side) => ReadProtection(part, side.Word())
                );
    }

    /// <summary>Reads "points 52 clipped normal" and the like.</summary>
    private static Condition.Is? ReadSafeguard(ConfigObject data, HoconText text)
    {
        string written = text.Text.Trim();
        foreach (var (kind, state) in Particular)
        {
            if (
                written.Length > kind.Length + state.Length + 2
                && written.StartsWith($"{kind} ", StringComparison.OrdinalIgnoreCase)
                && written.EndsWith($" {state}", StringComparison.OrdinalIgnoreCase)
            )
            {
                return data.Find(kind, text with { Text = written[kind.Length..^state.Length].Trim() }) is { } item
                    ? new(item, state)
                    : null;
            }
        }

        data.Fault(
            text.Place,
            $"{Spelling.Quote(written)} is not a protection that can be locked",
            $"Write {string.Join(", or ", Particular.Select(each => $"{each.Kind} NAME {each.State}"))}."
        );
        return null;
    }

    private static List<string> ReadProtection(ConfigObject data, HoconText text) =>
        [
            .. text
                .Text.ToLowerInvariant()
                .Split(" and ")
                .Select(Spelling.Key)
                .Select(word =>
                    Means.All.Contains(word) ? word : Confirmation(data, word, text.Place, Means.All) ?? word
                ),
        ];

    private static string? Confirmation(ConfigObject data, string name, Place place, IEnumerable<string> alternatives)
    {
        if (data.Draft.Names.Knows(AssumptionReader.Kind, name))
        {
            return data.Draft.Names.Find(AssumptionReader.Kind, name, data.Location, place)?.Name;
        }

        if (Spelling.Key(name) is Confirmations.Assurance or Confirmations.Arrived)
        {
            return Spelling.Key(name);
        }

        string hint = Spelling.Nearest(name, alternatives) is { } meant
            ? $"Did you mean {Spelling.Quote(meant)}?"
            : "A confirmation is declared, with its wording, in \"assumptions\".";
        data.Slip(
            place,
            $"there is no {(alternatives.Any() ? "protection or " : "")}confirmation {Spelling.Quote(name)}",
            hint
        );
        return null;
    }
}
