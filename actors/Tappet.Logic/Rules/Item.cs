namespace Tappet.Logic;

/// <summary>Something that a person can name in a command: "lever 12" at "some-yard".</summary>
internal sealed record Item(string Location, string Kind, string Name)
{
    /// <summary>A name that is unique across the railway and stable, so it is used in journals.</summary>
    public string Path => $"{Location}/{Kind}/{Name}";

    /// <summary>Its name as another item knows it: with its location only if that is a different one.</summary>
    public string SeenFrom(Item other) => Location == other.Location ? ToString() : $"{this} at {Location}";

    public override string ToString() => $"{Kind} {Name}";
}
