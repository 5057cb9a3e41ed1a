using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>One step of a path.</summary>
internal sealed record Key(string Name, Place Place)
{
    public string Folded { get; } = Spelling.Key(Name);
}

/// <summary>A value as written, before merging and substitution.</summary>
internal abstract record Syntax(Place Place);

internal sealed record TextSyntax(Place Place, string Text, TextOrigin Origin) : Syntax(Place);

internal sealed record ListSyntax(Place Place, List<Syntax> Items) : Syntax(Place);

/// <summary>
/// Includes are spliced in and <c>a.b = 1</c> is <c>a { b = 1 }</c>, but a key may still be repeated.
/// </summary>
internal sealed record ObjectSyntax(Place Place, List<FieldSyntax> Fields) : Syntax(Place);

internal sealed record FieldSyntax(Key Key, Syntax Value);

/// <summary>
/// The path is looked for first under the scope, which is where its file was included, and then from the root.
/// </summary>
internal sealed record SubstitutionSyntax(Place Place, IReadOnlyList<Key> Path, bool Optional, IReadOnlyList<Key> Scope)
    : Syntax(Place);

/// <summary>Values side by side, each with the white space before it.</summary>
internal sealed record ConcatenationSyntax(Place Place, List<(string Gap, Syntax Value)> Parts) : Syntax(Place);

/// <summary>
/// Stands in for a value whose fault has been reported, so that nothing that uses it is reported as well.
/// </summary>
internal sealed record FaultySyntax(Place Place) : Syntax(Place);

/// <summary>
/// Where an object is in the whole document. The path is null inside a list, which no path can reach.
/// </summary>
internal sealed record Nesting(IReadOnlyList<Key>? Path, int Depth)
{
    public static Nesting Root { get; } = new([], 0);

    public Nesting Under(Key key) => new(Path is null ? null : [.. Path, key], Depth + 1);

    public Nesting InList() => new(null, Depth + 1);
}
