using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>
/// A value with includes, merges and substitutions done. A substituted value keeps the place where it was written.
/// </summary>
internal abstract record HoconValue(Place Place);

/// <summary>Any scalar, as written: signal <c>96.30</c> is not signal <c>96.3</c>.</summary>
internal sealed record HoconText(Place Place, string Text, TextOrigin? Origin = null) : HoconValue(Place)
{
    /// <summary>Where one of its characters was written.</summary>
    public Place PlaceOf(int offset) => Origin?.PlaceOf(offset) ?? Place;

    // The origin only refines the place, so it does not tell two texts apart.
    public bool Equals(HoconText? other) => other is not null && (Place, Text) == (other.Place, other.Text);

    public override int GetHashCode() => HashCode.Combine(Place, Text);
}

internal sealed record HoconList(Place Place, IReadOnlyList<HoconValue> Items) : HoconValue(Place);

/// <summary>Fields in file order. No two have the same <see cref="Spelling.Key"/>.</summary>
internal sealed record HoconObject(Place Place, IReadOnlyList<HoconField> Fields) : HoconValue(Place)
{
    /// <summary>A faulty value was to be merged into it or into an object around it, so it may lack fields.</summary>
    public bool IsPartial { get; init; }
}

/// <summary>Stands where a value could not be read. Its fault has been reported.</summary>
internal sealed record HoconFaulty(Place Place) : HoconValue(Place);

/// <summary>A key, the place of that key, and its value.</summary>
internal sealed record HoconField(string Key, Place Place, HoconValue Value);
