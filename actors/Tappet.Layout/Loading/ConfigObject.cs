using System.Text.RegularExpressions;
using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>
/// One object of the data, with the keys that it may have. Any other key is a fault. Whatever is absent, or is
/// faulty and has been reported, is read as null or as empty. <see cref="ConfigValues"/> reads the typed values.
/// </summary>
internal sealed class ConfigObject
{
    private const string Source = "source";
    private const string Assumed = "assumed";

    private static readonly Regex Digits = new("[0-9]+");

    private readonly string[] keys;
    private readonly Dictionary<string, HoconField> fields = [];
    private readonly bool isPartial;

    /// <param name="location">Where the names in it are looked for first. Empty outside any location.</param>
    /// <param name="title">What faults call it, such as "signal 4".</param>
    public ConfigObject(Draft draft, string location, string title, Place place, HoconValue value, string[] keys)
    {
        Draft = draft;
        Location = location;
        Title = title;
        Place = place;
        this.keys = keys;
        if (value is not HoconObject given)
        {
            Mistyped(value, $"{title} must be an object", $"Write its keys in braces, as in {{ {keys[0]} = ... }}.");
            IsGarbled = true;
            isPartial = value is HoconFaulty;
            return;
        }

        isPartial = given.IsPartial;
        IsGarbled = given.IsPartial;
        List<HoconField> unknown = [];
        foreach (var field in given.Fields)
        {
            var key = Spelling.Key(field.Key);
            if (!keys.Contains(key) || !fields.TryAdd(key, field))
            {
                unknown.Add(field);
            }
        }

        unknown.ForEach(ReportUnknown);

        if (keys.Contains(Source))
        {
            Provenance = (Remark(Source), Remark(Assumed));
        }
    }

    public Draft Draft { get; }

    public string Location { get; }

    public string Title { get; }

    public Place Place { get; }

    /// <summary>Part of it could not be understood, so a key that seems to be missing may only be misnamed.</summary>
    public bool IsGarbled { get; private set; }

    private (string? Source, string? Assumed) Provenance { get; }

    /// <summary>Adds the keys that any item may have.</summary>
    public static string[] WithProvenance(params string[] keys) => [.. keys, Source, Assumed];

    public HoconField? Field(string key) =>
        keys.Contains(key)
            ? fields.GetValueOrDefault(key)
            : throw new ArgumentException($"{key} is not among the keys of {Title}.", nameof(key));

    public bool Has(string key) => Field(key) is not null;

    /// <summary>Where its value is, or else where this object starts.</summary>
    public Place PlaceOf(string key) => Field(key)?.Value.Place ?? Place;

    public void Fault(Place place, string message, string suggestion) => Draft.Faults.Add(place, message, suggestion);

    /// <summary>Reports a fault that is plain from one value alone, so is shown whatever else is wrong.</summary>
    public void DefiniteFault(Place place, string message, string suggestion) =>
        Draft.DefiniteFaults.Add(place, message, suggestion);

    /// <summary>Reports that something is missing, unless a fault already reported may be the cause.</summary>
    public void Lacks(string message, string suggestion)
    {
        if (!IsGarbled)
        {
            Fault(Place, message, suggestion);
        }
    }

    /// <param name="example">A value to show in the suggestion.</param>
    public void Require(string key, string example)
    {
        if (Field(key) is not { } field)
        {
            Lacks($"{Title} has no \"{key}\"", $"Add it, as in {key} = {example}.");
        }
        else if (field.Value is HoconList { Items: [] } && example.StartsWith('['))
        {
            Fault(field.Value.Place, $"\"{key}\" is empty", $"Fill it in, as in {key} = {example}.");
        }
    }

    /// <summary>Refuses keys that would have no effect here.</summary>
    public void Forbid(string because, params string[] forbidden)
    {
        foreach (var key in forbidden)
        {
            if (fields.Remove(key, out var field))
            {
                Fault(field.Place, $"{Title} cannot have \"{key}\", because {because}", "Remove it.");
            }
        }
    }

    public HoconText? Text(string key) => Field(key) is { } field ? AsText(field.Value, key) : null;

    public HoconText? AsText(HoconValue value, string key)
    {
        if (value is not HoconText)
        {
            Mistyped(
                value,
                $"\"{key}\" needs a single value here, not {(value is HoconList ? "a list" : "an object")}",
                "Write one value, without brackets or braces."
            );
        }

        return value as HoconText;
    }

    /// <summary>The members of a list. One value may stand for a list of one.</summary>
    public IReadOnlyList<HoconValue> Values(string key)
    {
        if (Field(key)?.Value is not { } value)
        {
            return [];
        }

        Draft.Readings.Lists.Add(value);
        return value is HoconList list ? list.Items : [value];
    }

    public IReadOnlyList<HoconText> Texts(string key) =>
        [.. Values(key).Select(value => AsText(value, key)).OfType<HoconText>()];

    /// <summary>
    /// The members of a list whose order means nothing, so that a journal opens however it is ordered.
    /// </summary>
    public IReadOnlyList<HoconText> UnorderedTexts(string key)
    {
        if (Field(key) is { } field)
        {
            Draft.Readings.Sets.Add(field.Value);
        }

        return Texts(key);
    }

    /// <summary>Text that is only for people.</summary>
    public string? Remark(string key)
    {
        MarkAsRemark(key);
        return Text(key)?.Text.Trim() is { Length: > 0 } text ? text : null;
    }

    public void MarkAsRemark(string key)
    {
        if (Field(key) is { } field)
        {
            Draft.Remarks.Add(field);
        }
    }

    /// <summary>
    /// The entries of an object whose keys are names, in order of name with 9 before 10. The canonical form
    /// ignores the order of the file, so nothing that is built from the data may depend on that order.
    /// </summary>
    public IReadOnlyList<HoconField> Table(string key)
    {
        var value = Field(key)?.Value;
        if (value is HoconObject table)
        {
            IsGarbled |= table.IsPartial;
            return [.. table.Fields.OrderBy(field => SortKey(field.Key), StringComparer.Ordinal)];
        }

        if (value is not null)
        {
            IsGarbled = true;
            Draft.Names.Excuse(value);
            Mistyped(value, $"\"{key}\" must be an object with a key for each name", $"Write {key} {{ name ... }}.");
        }

        return [];
    }

    /// <summary>A <see cref="Table"/> whose keys are names that other items may mention.</summary>
    public IReadOnlyList<HoconField> Declarations(string key)
    {
        if (isPartial || Field(key)?.Value is HoconFaulty or HoconObject { IsPartial: true })
        {
            Draft.Names.ExcuseAll();
        }

        return Table(key);
    }

    /// <summary>Opens an item, which may say where it comes from.</summary>
    public ConfigObject Open(HoconField field, string title, params string[] itsKeys) =>
        new(Draft, Location, title, field.Place, field.Value, WithProvenance(itsKeys));

    /// <summary>Opens an object that is only a part of this item.</summary>
    public ConfigObject Part(HoconValue value, string title, params string[] itsKeys) =>
        new(Draft, Location, title, value.Place, value, itsKeys);

    /// <summary>Lists an item under this object's source, or else its parent's.</summary>
    public void List(Item item, string description, ConfigObject? parent = null)
    {
        var (source, assumed) = Provenance is (null, null) && parent is not null ? parent.Provenance : Provenance;
        Draft.Listings.Add(new Listing(item, description, source, assumed, Place));
    }

    private void ReportUnknown(HoconField field)
    {
        // Reading on as if the spelling were right keeps one mistake from causing other faults.
        var meant = Spelling.Nearest(field.Key, keys);
        if (meant is null || !fields.TryAdd(meant, field))
        {
            IsGarbled = true;
            Draft.Names.Excuse(field.Value);
        }

        // Stray words look like a key without a value, and a lost brace puts good keys in the wrong object.
        var mayBeSideEffect = field.Value is HoconFaulty || (meant is null && Draft.Damage.IsNestingGuessed);
        var faults = mayBeSideEffect ? Draft.Faults : Draft.DefiniteFaults;
        faults.Add(
            field.Place,
            $"{Spelling.Quote(field.Key)} is not a key of {Title}",
            meant is null ? $"Its keys are {string.Join(", ", keys)}." : $"Did you mean {Spelling.Quote(meant)}?"
        );
    }

    private void Mistyped(HoconValue value, string message, string suggestion)
    {
        if (value is not HoconFaulty)
        {
            Fault(value.Place, message, suggestion);
        }
    }

    private static string SortKey(string name)
    {
        var key = Spelling.Key(name);
        return $"{Digits.Replace(key, number => number.Value.PadLeft(10, '0'))} {key}";
    }
}
