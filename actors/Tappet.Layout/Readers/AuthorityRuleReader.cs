using Tappet.Layout.Conditions;
using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>One kind of authority in an area: what protection counts, and what must be confirmed.</summary>
internal static class AuthorityRuleReader
{
    private static readonly string[] KindWords = Variable.ValuesOf<AuthorityKind>();

    private static readonly string[] ProtectionKeys = ["protection", "protection-against", "also-needs"];
    private static readonly string[] Keys =
    [
        .. ProtectionKeys,
        "confirm",
        "confirm-to-end",
        "ends-by",
        "one-at-a-time",
        "lasts",
    ];

    private static readonly (string Kind, string State)[] Safeguards =
    [
        (Kinds.Signal, "blocked"),
        (Kinds.Signal, "booked-out"),
        (Kinds.Section, "blocked"),
        (Kinds.Points, "blocked"),
        (Kinds.Points, "clipped normal"),
        (Kinds.Points, "clipped reverse"),
    ];

    public static AuthorityRule? Read(Declaration area, HoconField field)
    {
        int index = Array.IndexOf(KindWords, Spelling.Key(field.Key));
        if (index < 0)
        {
            area.Data.DefiniteFault(
                field.Place,
                $"{Spelling.Quote(field.Key)} is not a kind of authority",
                $"The kinds are {string.Join(", ", KindWords)}."
            );
            return null;
        }

        var data = area.Data.Open(field, $"{KindWords[index]} in {area.Id}", Keys);
        var rule = new AuthorityRule((AuthorityKind)index, []);
        if (rule.Locks)
        {
            data.Require("protection", "[blocking, clipping]");
        }
        else
        {
            data.Forbid("it keeps no train out", ProtectionKeys);
        }

        string[] impliedToEnd = rule.Kind == AuthorityKind.BlockWorking ? [Confirmations.Arrived] : [];
        rule = rule with
        {
            Protection = ReadProtection(data, "protection"),
            ProtectionAgainst = ReadProtectionAgainst(data),
            AlsoNeeds = [.. data.Mentions("also-needs", text => ReadSafeguard(data, text)).Values()],
            Confirm = ReadConfirmations(data, "confirm"),
            ConfirmToEnd = [.. ReadConfirmations(data, "confirm-to-end").Union(impliedToEnd)],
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

        var id = new Item(area.Id.Location, Kinds.Authority, $"{rule.Word} in {area.Id.Name}");
        data.List(id, Describe(rule), area.Data);
        return rule;
    }

    private static string Describe(AuthorityRule rule)
    {
        static string Either(IEnumerable<IReadOnlyList<string>> protection) =>
            string.Join(", or ", protection.Select(needs => string.Join(" and ", needs)));

        var against = rule.ProtectionAgainst.Select(each =>
            $"against {each.Key.Word()} trains by {Either(each.Value)}"
        );
        return Wording.Clauses(
            ("", rule.Locks ? $"protected by {Either(rule.Protection)}" : "only recorded"),
            ("", string.Join("; ", against)),
            ("also needs", string.Join(", ", rule.AlsoNeeds)),
            ("confirm", string.Join(", ", rule.Confirm)),
            ("confirm to end", string.Join(", ", rule.ConfirmToEnd)),
            ("or ends by", rule.EndsBy?.ToString()),
            ("", rule.IsOneAtATime ? "one at a time" : null),
            ("overdue after", rule.Lasts is { } time ? Quantities.Format(time) : null)
        );
    }

    private static List<string> ReadConfirmations(ConfigObject data, string key) =>
        data.Mentions(key, text => Confirmation(data, text.Text, text.Place, [])).Values();

    private static List<IReadOnlyList<string>> ReadProtection(ConfigObject data, string key) =>
        [.. data.UnorderedTexts(key).Select(text => ReadProtection(data, text))];

    private static Dictionary<Side, IReadOnlyList<IReadOnlyList<string>>> ReadProtectionAgainst(ConfigObject data)
    {
        Dictionary<Side, IReadOnlyList<IReadOnlyList<string>>> against = [];
        if (data.Field("protection-against") is not { } field)
        {
            return against;
        }

        var part = data.Part(field.Value, $"\"protection-against\" of {data.Title}", "up", "down");
        foreach (var side in Enum.GetValues<Side>())
        {
            if (part.Has(side.Word()))
            {
                against[side] = ReadProtection(part, side.Word());
            }
        }

        return against;
    }

    /// <summary>Reads "points 52 clipped normal" and the like.</summary>
    private static Condition.Is? ReadSafeguard(ConfigObject data, HoconText text)
    {
        string written = text.Text.Trim();
        foreach (var (kind, state) in Safeguards)
        {
            bool hasRoomForName = written.Length > kind.Length + state.Length + 2;
            bool startsWithKind = written.StartsWith($"{kind} ", StringComparison.OrdinalIgnoreCase);
            bool endsWithState = written.EndsWith($" {state}", StringComparison.OrdinalIgnoreCase);
            if (hasRoomForName && startsWithKind && endsWithState)
            {
                var name = data.Draft.Readings.Excerpt(text, kind.Length..^state.Length);
                return data.Find(kind, name) is { } item ? new(item, state) : null;
            }
        }

        data.Fault(
            text.Place,
            $"{Spelling.Quote(written)} is not a protection that can be locked",
            $"Write {string.Join(", or ", Safeguards.Select(each => $"{each.Kind} NAME {each.State}"))}."
        );
        return null;
    }

    /// <summary>Reads means of protection and confirmations that are joined by "and".</summary>
    private static List<string> ReadProtection(ConfigObject data, HoconText text)
    {
        string Checked(string word) =>
            Means.All.Contains(word) ? word : Confirmation(data, word, text.Place, Means.All) ?? word;

        var words = text.Text.ToLowerInvariant().Split(" and ").Select(Spelling.Key);
        return [.. words.Select(Checked)];
    }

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
        data.DefiniteFault(
            place,
            $"there is no {(alternatives.Any() ? "protection or " : "")}confirmation {Spelling.Quote(name)}",
            hint
        );
        return null;
    }
}
