using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;

namespace Tappet.Layout.Conditions;

/// <summary>Reads an object's conditions. Each gives null for one that is absent or faulty.</summary>
internal static class ConfigConditions
{
    /// <param name="objection">Says why an item may not be named here, or gives null if it may.</param>
    public static Condition? Condition(this ConfigObject data, string key, Func<Item, Objection?>? objection = null) =>
        data.Text(key) is { } text ? data.Condition(text, objection) : null;

    /// <summary>Reads the value of one entry of a table.</summary>
    public static Condition? Condition(this ConfigObject data, HoconField entry) =>
        data.AsText(entry.Value, entry.Key) is { } text ? data.Condition(text) : null;

    public static Condition? Condition(
        this ConfigObject data,
        HoconText text,
        Func<Item, Objection?>? objection = null
    ) => new ConditionParser(data, text, objection ?? (_ => null)).Parse();
}
