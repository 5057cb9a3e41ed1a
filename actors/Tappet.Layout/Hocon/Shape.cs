using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>
/// A value worked out to one level only. What it contains waits in slots, which lets one field of an object
/// refer to another without that being a cycle.
/// </summary>
internal abstract record Shape(Place Place)
{
    public string Description =>
        this switch
        {
            ObjectShape => "an object",
            ListShape => "a list",
            _ => "text",
        };
}

internal sealed record TextShape(Place Place, string Text, TextOrigin? Origin) : Shape(Place);

internal sealed record ListShape(Place Place, List<Slot> Items) : Shape(Place);

/// <summary>
/// Members by folded key. The object is inherited if it came by substitution, and its contents may then be overridden.
/// </summary>
internal sealed record ObjectShape(Place Place, OrderedDictionary<string, Member> Members, bool Inherited = false)
    : Shape(Place)
{
    /// <summary>One of the values that were merged to make it is faulty.</summary>
    public bool IsPartial { get; init; }
}

/// <summary>An optional substitution that found nothing.</summary>
internal sealed record AbsentShape(Place Place) : Shape(Place);

/// <summary>A value whose fault has been reported.</summary>
internal sealed record FaultyShape(Place Place) : Shape(Place);

internal sealed record Member(Key Key, Slot Slot, bool Inherited = false);

/// <summary>A value that <see cref="Expansion"/> works out when it is first needed.</summary>
internal sealed class Slot(Place place, Func<Shape> workOut)
{
    public Place Place => place;

    public Func<Shape> WorkOut => workOut;

    public Shape? Shape { get; set; }

    public bool Started { get; set; }
}
