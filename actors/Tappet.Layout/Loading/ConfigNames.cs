using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>An item or a setting, with the place where the data names it.</summary>
internal readonly record struct Mention<T>(T Value, Place Place);

/// <summary>Reads a section's references to other items. A name that is faulty is reported and left out.</summary>
internal static class ConfigNames
{
    public static readonly string[] LeverKinds = [Kinds.Lever, Kinds.Switch, Kinds.Release];

    public static Item? Find(this ConfigObject data, string kind, HoconText name) =>
        data.Draft.Names.Find(kind, name.Text, data.Location, name.Place);

    public static Item? Item(this ConfigObject data, string key, string kind) =>
        data.Text(key) is { } name ? data.Find(kind, name) : null;

    /// <summary>A signal at which routes may start or end.</summary>
    public static Item? RouteSignal(this ConfigObject data, HoconText name)
    {
        var signal = data.Find(Kinds.Signal, name);
        if (signal is not null && data.Draft.Indicators.Contains(signal))
        {
            data.Fault(
                name.Place,
                $"{signal} is an indicator, so no route starts or ends at it",
                "Name one from \"signals\"."
            );
            return null;
        }

        return signal;
    }

    public static List<Item> Items(this ConfigObject data, string key, string kind) =>
        [.. data.Mentions(key, name => data.Find(kind, name)).Select(mention => mention.Value)];

    /// <summary>The members of a list, none of which may be repeated.</summary>
    public static List<Mention<T>> Mentions<T>(this ConfigObject data, string key, Func<HoconText, T?> read)
        where T : class
    {
        List<Mention<T>> mentions = [];
        HashSet<T> seen = [];
        foreach (var text in data.Texts(key))
        {
            if (read(text) is not { } value)
            {
                continue;
            }

            if (seen.Add(value))
            {
                mentions.Add(new(value, text.Place));
            }
            else
            {
                data.Fault(text.Place, $"{value} is in \"{key}\" twice", "Remove one of them.");
            }
        }

        return mentions;
    }

    /// <summary>Reads "switch F", "release 71" or "lever 5". A name alone is a lever's.</summary>
    public static Item? LeverOrSwitch(this ConfigObject data, HoconText text)
    {
        var found = data.AnyLeverOrSwitch(text);
        if (found is not null && data.Draft.Names.OwnStates(found.Kind, found.Name, found.Location) is not null)
        {
            data.Fault(
                text.Place,
                $"{found} has positions, so it locks and releases nothing",
                "Name a switch without \"positions\"."
            );
            return null;
        }

        return found;
    }

    private static Item? AnyLeverOrSwitch(this ConfigObject data, HoconText text)
    {
        var names = data.Draft.Names;
        var written = text.Text.Trim();
        var kind = Array.Find(LeverKinds, kind =>
            written.Length > kind.Length && written.StartsWith(kind, StringComparison.OrdinalIgnoreCase)
        );
        if (kind is not null && !names.Knows(Kinds.Lever, written))
        {
            return names.Find(kind, written[kind.Length..].Trim(), data.Location, text.Place);
        }

        if (
            !names.Knows(Kinds.Lever, written)
            && Array.Find(LeverKinds, other => names.Knows(other, written)) is { } actual
        )
        {
            data.Fault(
                text.Place,
                $"there is no lever {Spelling.Quote(written)}",
                $"Did you mean {Spelling.Quote($"{actual} {written}")}?"
            );
            return null;
        }

        return data.Find(Kinds.Lever, text);
    }

    /// <summary>Reads a list such as <c>["10 normal", "12 reverse"]</c>.</summary>
    public static List<Mention<PointsSetting>> Settings(this ConfigObject data, string key) =>
        data.Mentions(key, text =>
        {
            var written = text.Text.Trim();
            foreach (var lie in Enum.GetValues<Lie>())
            {
                if (
                    written.Length > lie.Word().Length
                    && written.EndsWith(lie.Word(), StringComparison.OrdinalIgnoreCase)
                )
                {
                    var points = data.Draft.Names.Find(
                        Kinds.Points,
                        written[..^lie.Word().Length].Trim(),
                        data.Location,
                        text.Place
                    );
                    return points is null ? null : new PointsSetting(points, lie);
                }
            }

            data.Fault(
                text.Place,
                $"{Spelling.Quote(written)} does not say how points lie",
                "Write their name and then normal or reverse, as in \"10 normal\"."
            );
            return null;
        });

    /// <summary>Reports any points that are wanted both ways, and says whether there are none.</summary>
    public static bool Agree(this ConfigObject data, IEnumerable<Mention<PointsSetting>> settings)
    {
        Dictionary<Item, Lie> wanted = [];
        var clashes = settings
            .Where(each =>
                !wanted.TryAdd(each.Value.Points, each.Value.Lie) && wanted[each.Value.Points] != each.Value.Lie
            )
            .ToList();
        foreach (var (setting, place) in clashes)
        {
            data.Fault(place, $"{data.Title} wants {setting.Points} both normal and reverse", "Remove one of the two.");
        }

        return clashes.Count == 0;
    }
}
