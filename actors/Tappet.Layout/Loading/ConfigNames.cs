using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>An item or a setting, with the place where the data names it.</summary>
internal readonly record struct Mention<T>(T Value, Place Place);

/// <summary>Reads an object's references to other items. A name that is faulty is reported and left out.</summary>
internal static class ConfigNames
{
    public static readonly string[] LeverKinds = [Kinds.Lever, Kinds.Switch, Kinds.Release];

    public static Item? Find(this ConfigObject data, string kind, HoconText name)
    {
        var item = data.Draft.Names.Find(kind, name.Text, data.Location, name.Place);
        if (item is not null)
        {
            data.Draft.Readings.Accept(name, other => data.Resolve(kind, other) == item);
        }

        return item;
    }

    /// <inheritdoc cref="NameTable.Resolve"/>
    public static Item? Resolve(this ConfigObject data, string kind, string name) =>
        data.Draft.Names.Resolve(kind, name, data.Location);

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

    /// <summary>The location's name as it was declared.</summary>
    public static string? FindLocation(this ConfigObject data, string name, Place place)
    {
        var names = data.Draft.Names;
        var found = names.Location(name);
        if (found is null)
        {
            data.Fault(
                place,
                $"there is no location {Spelling.Quote(name)}",
                Spelling.DidYouMean(name, names.Locations) ?? "Correct the name."
            );
        }

        return found;
    }

    public static List<Item> Items(this ConfigObject data, string key, string kind) =>
        data.Mentions(key, kind).Values();

    public static List<T> Values<T>(this List<Mention<T>> mentions) => mentions.ConvertAll(mention => mention.Value);

    /// <summary>The items of one kind that a list names, none of which may be repeated.</summary>
    public static List<Mention<Item>> Mentions(
        this ConfigObject data,
        string key,
        string kind,
        bool isOrdered = false
    ) => data.Mentions(key, name => data.Find(kind, name), isOrdered);

    /// <summary>The members of a list, none of which may be repeated.</summary>
    /// <param name="isOrdered">The order of the list means something.</param>
    public static List<Mention<T>> Mentions<T>(
        this ConfigObject data,
        string key,
        Func<HoconText, T?> read,
        bool isOrdered = false
    )
        where T : class
    {
        List<Mention<T>> mentions = [];
        HashSet<T> seen = [];
        foreach (var text in isOrdered ? data.Texts(key) : data.UnorderedTexts(key))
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

        data.Draft.Readings.Accept(text, other => found is not null && data.ResolveLeverOrSwitch(other) == found);
        return found;
    }

    private static Item? ResolveLeverOrSwitch(this ConfigObject data, string key)
    {
        if (data.Draft.Names.Knows(Kinds.Lever, key))
        {
            return data.Resolve(Kinds.Lever, key);
        }

        string? kind = Array.Find(LeverKinds, word => key.StartsWith(word, StringComparison.Ordinal));
        return kind is null ? null : data.Resolve(kind, key[kind.Length..]);
    }

    private static Item? AnyLeverOrSwitch(this ConfigObject data, HoconText text)
    {
        var names = data.Draft.Names;
        var written = text.Text.Trim();
        if (names.Knows(Kinds.Lever, written))
        {
            return data.Find(Kinds.Lever, text);
        }

        bool IsPrefix(string word) =>
            written.Length > word.Length && written.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        if (Array.Find(LeverKinds, IsPrefix) is { } kind)
        {
            return names.Find(kind, written[kind.Length..].Trim(), data.Location, text.Place);
        }

        if (Array.Find(LeverKinds, other => names.Knows(other, written)) is { } actual)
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
    public static List<Mention<PointsSetting>> Settings(this ConfigObject data, string key, bool isOrdered = false)
    {
        if (data.Field(key) is { } field)
        {
            data.Draft.Readings.PointsSettings.Add(field.Value);
        }

        return data.Mentions(key, text => Setting(data, text), isOrdered);
    }

    /// <summary>Reports any points that are wanted both ways, and says whether there are none.</summary>
    public static bool Agree(this ConfigObject data, IEnumerable<Mention<PointsSetting>> settings)
    {
        Dictionary<Item, Lie> wanted = [];
        var agree = true;
        foreach (var (setting, place) in settings)
        {
            wanted.TryAdd(setting.Points, setting.Lie);
            if (wanted[setting.Points] != setting.Lie)
            {
                data.Fault(
                    place,
                    $"{data.Title} wants {setting.Points} both normal and reverse",
                    "Remove one of the two."
                );
                agree = false;
            }
        }

        return agree;
    }

    private static PointsSetting? Setting(ConfigObject data, HoconText text)
    {
        var written = text.Text.Trim();
        foreach (var lie in Enum.GetValues<Lie>())
        {
            var word = lie.Word();
            if (written.Length > word.Length && written.EndsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                var points = data.Find(Kinds.Points, data.Draft.Readings.Excerpt(text, ..^word.Length));
                return points is null ? null : new PointsSetting(points, lie);
            }
        }

        data.Fault(
            text.Place,
            $"{Spelling.Quote(written)} does not say how points lie",
            "Write their name and then normal or reverse, as in \"10 normal\"."
        );
        return null;
    }
}
