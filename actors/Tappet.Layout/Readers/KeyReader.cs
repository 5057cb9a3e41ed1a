using Tappet.Layout.Conditions;
using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;

namespace Tappet.Layout.Readers;

internal sealed class KeyReader(List<ConfigObject> locations)
{
    private readonly List<Declaration> declared = Declaration.In(
        locations,
        "keys",
        Kinds.Key,
        "released-by",
        "locked-while",
        "carried"
    );

    public List<KeyLock> Read() => [.. declared.Select(Read)];

    /// <summary>Finds a key that can open another lock, which a key of points or of a section cannot.</summary>
    public Item? Find(ConfigObject data, HoconText name)
    {
        var key = data.Find(Kinds.Key, name);
        if (key is not null && !declared.Exists(each => each.Id == key))
        {
            data.Fault(
                name.Place,
                $"{key} belongs to points or a section, and opens nothing",
                "Name a key from \"keys\"."
            );
            return null;
        }

        return key;
    }

    private KeyLock Read(Declaration declaration)
    {
        var (id, data) = declaration;
        bool isCarried = data.YesOrNo("carried") ?? false;
        if (isCarried)
        {
            data.Forbid("it is carried", "released-by");
        }

        var key = new KeyLock(id, ReadRelease(id, data))
        {
            IsCarried = isCarried,
            LockedWhile = data.Condition("locked-while"),
        };
        if (key.ReleasedBy is { Kind: not Kinds.Key } lever)
        {
            data.Draft.Levers.Assign(lever, "releases", id, data.PlaceOf("released-by"));
        }

        var release = key switch
        {
            { IsCarried: true } => "carried",
            { ReleasedBy: { } by } => $"released by {by.SeenFrom(id)}",
            _ => "free to be taken",
        };
        declaration.List(Wording.Clauses(("", release), ("locked in while", key.LockedWhile?.ToString())));
        return key;
    }

    private Item? ReadRelease(Item key, ConfigObject data)
    {
        if (data.Values("released-by") is [_, var second, ..])
        {
            data.Fault(
                second.Place,
                $"{key} has two homes, but a key rests in one lock",
                "Name one lever or switch, and put the other in its \"needs\"."
            );
            return null;
        }

        if (data.Text("released-by") is not { } name)
        {
            return null;
        }

        if (!name.Text.Trim().StartsWith($"{Kinds.Key} ", StringComparison.OrdinalIgnoreCase))
        {
            return data.LeverOrSwitch(name);
        }

        var other = Find(data, data.Draft.Readings.Excerpt(name, Kinds.Key.Length..));
        if (other == key)
        {
            data.Fault(name.Place, $"{key} cannot be released by itself", "Name another key.");
        }

        return other;
    }
}
