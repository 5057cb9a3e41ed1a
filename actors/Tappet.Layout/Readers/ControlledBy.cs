using Tappet.Layout.Loading;

namespace Tappet.Layout.Readers;

/// <summary>What works a signal or a set of points: its <c>lever</c>, or else the panel of a <c>box</c>.</summary>
internal static class ControlledBy
{
    public const string Works = "works";

    /// <summary>The lever or box that the data names. Null if it names none, or after a fault.</summary>
    public static Item? Named(ConfigObject data)
    {
        if (!data.Has("lever"))
        {
            return data.Item("box", Kinds.Box);
        }

        data.Forbid("a lever works it", "box");
        return data.Item("lever", Kinds.Lever);
    }

    /// <summary>
    /// The lever or box that the data names, or else the box of its own location. Null after a fault.
    /// </summary>
    public static Item? Read(ConfigObject data)
    {
        if (data.Has("lever") || data.Has("box"))
        {
            return Named(data);
        }

        if (data.Draft.Names.Knows(Kinds.Box, data.Location))
        {
            return new Item(data.Location, Kinds.Box, data.Location);
        }

        // One missing box would otherwise be reported at all that it should work.
        if (!data.IsGarbled && !data.Draft.Names.IsExcused(data.Location))
        {
            data.Fault(
                data.Place,
                $"nothing works {data.Title}, because {data.Location} has no box",
                "Give it a lever or the box of another location, or add box {} to this one."
            );
            data.Draft.Names.Excuse(data.Location);
        }

        return null;
    }
}
