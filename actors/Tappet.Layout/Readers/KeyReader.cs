using Tappet.Layout.Loading;

namespace Tappet.Layout.Readers;

internal sealed class KeyReader(List<Section> locations)
{
    private readonly List<Declaration> declared = Declaration.In(locations, "keys", Kinds.Key, "released-by");

    public List<KeyLock> Read() => [.. declared.Select(Read)];

    private static KeyLock Read(Declaration key)
    {
        var (id, data) = key;
        var release = ReadRelease(id, data);
        if (release is not null)
        {
            data.Draft.Levers.Assign(release, "releases", id, data.PlaceOf("released-by"));
        }

        key.List(release is null ? "free to be taken" : $"released by {release.SeenFrom(id)}");
        return new KeyLock(id, release);
    }

    private static Item? ReadRelease(Item key, Section data)
    {
        if (data.Values("released-by") is [_, var second, ..])
        {
            data.Fault(second.Place, $"{key} has two homes, but a key rests in one lock", "Name one lever or switch, and put the other in its \"needs\".");
            return null;
        }

        return data.Text("released-by") is { } name ? data.LeverOrSwitch(name) : null;
    }
}
