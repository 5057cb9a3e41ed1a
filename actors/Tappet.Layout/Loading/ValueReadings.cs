using Tappet.Layout.Hocon;

namespace Tappet.Layout.Loading;

/// <summary>How the readers took each value of the data, where that allows it more than one spelling.</summary>
internal sealed class ValueReadings
{
    /// <summary>
    /// Quantities and the like, each with a function that gives the value of any text, or null if it has none.
    /// </summary>
    public Dictionary<HoconValue, Func<string, object?>> Parsers { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>Those that were read as lists, where one value may stand for a list of one.</summary>
    public HashSet<HoconValue> Lists { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>The lists whose order means nothing.</summary>
    public HashSet<HoconValue> Sets { get; } = new(ReferenceEqualityComparer.Instance);
}
