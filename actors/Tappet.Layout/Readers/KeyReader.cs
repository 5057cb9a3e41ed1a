using Tappet.Layout.Loading;

namespace Tappet.Layout.Readers;

internal sealed class KeyReader(List<Section> locations)
{
    private readonly List<Declaration> declared = Declaration.In(locations, "keys", Kinds.Key, "released-by");

    public List<KeyLock> Read() => [.. declared.Select(Read)];

    private static KeyLock Read(Declaration key)
    {
        var (id, data) = key;
        var release = data.Text("released-by") is { } name ? data.LeverOrSwitch(name) : null;
        if (release is not null)
        {
            data.Draft.Levers.Assign(release, "releases", id, data.PlaceOf("released-by"));
        }

        key.List(release is null ? "free to be taken" : $"released by {release.SeenFrom(id)}");
        return new KeyLock(id, release);
    }
}
