namespace Tappet.Logic;

/// <summary>Something that a person can name in a command: "lever 12" at "some-yard".</summary>
internal sealed record Item(string Location, string Kind, string Name)
{
    /// <summary>Items key most lookups in a simulation, so the strings are hashed once.</summary>
    private readonly int hash = HashCode.Combine(Location, Kind, Name);

    public string Location { get; } = Location;

    public string Kind { get; } = Kind;

    public string Name { get; } = Name;

    /// <summary>A name that is unique across the railway and stable, so it is used in journals.</summary>
    public string Path => $"{Location}/{Kind}/{Name}";

    /// <summary>Its name as another item knows it: with its location only if that is a different one.</summary>
    public string SeenFrom(Item other) => Location == other.Location ? ToString() : $"{this} at {Location}";

    public bool Equals(Item? other) =>
        ReferenceEquals(this, other)
        || (
            other is not null
            && hash == other.hash
            && Name == other.Name
            && Kind == other.Kind
            && Location == other.Location
        );

    public override int GetHashCode() => hash;

    public override string ToString() => $"{Kind} {Name}";
}
