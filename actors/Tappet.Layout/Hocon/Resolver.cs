using System.Text;
using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>
/// Gives syntax its meaning, following substitutions and joining concatenations as each value is asked for.
/// </summary>
internal sealed class Resolver
{
    private readonly Expansion expansion;
    private readonly Faults faults;
    private readonly Merger merger;
    private readonly bool refusesUnmet;

    public Resolver(ObjectSyntax root, Expansion expansion, Faults faults, bool refusesUnmet)
    {
        this.refusesUnmet = refusesUnmet;
        this.expansion = expansion;
        this.faults = faults;
        merger = new Merger(expansion, faults);
        Root = (ObjectShape)Resolve(root);
    }

    public ObjectShape Root { get; }

    private Slot Defer(Syntax syntax) => new(syntax.Place, () => Resolve(syntax));

    private Shape Resolve(Syntax syntax) =>
        syntax switch
        {
            TextSyntax text => new TextShape(text.Place, text.Text, text.Origin),
            ListSyntax list => new ListShape(list.Place, list.Items.ConvertAll(Defer)),
            ObjectSyntax block => merger.Gather(
                block.Place,
                block.Fields.Select(field => new Member(field.Key, Defer(field.Value)))
            ),
            SubstitutionSyntax substitution => Substitute(substitution),
            ConcatenationSyntax concatenation => Join(concatenation),
            _ => new FaultyShape(syntax.Place),
        };

    private Shape Substitute(SubstitutionSyntax substitution)
    {
        var search = Follow([.. substitution.Scope, .. substitution.Path]);
        if (search.Found is AbsentShape && substitution.Scope.Count > 0)
        {
            var fromRoot = Follow(substitution.Path);
            var gotFurtherInScope = fromRoot.Found is AbsentShape && search.KeysLeft < fromRoot.KeysLeft;
            search = gotFurtherInScope ? search : fromRoot;
        }

        switch (search.Found)
        {
            case null:
                faults.Add(
                    substitution.Place,
                    $"substitution cycle: {Name(substitution)} depends on itself",
                    "Write the value out in one place."
                );
                return new FaultyShape(substitution.Place);
            case AbsentShape when !substitution.Optional:
                faults.Add(substitution.Place, $"unknown substitution {Name(substitution)}", Suggest(search));
                return new FaultyShape(substitution.Place);
            case AbsentShape when refusesUnmet:
                faults.Add(
                    substitution.Place,
                    $"unknown substitution {Name(substitution)}: "
                        + "\"?\" cannot excuse it, because a slip would silently drop a value",
                    Suggest(search)
                );
                return new FaultyShape(substitution.Place);
            case ObjectShape found:
                return found with { Inherited = true };
            default:
                return search.Found;
        }
    }

    private static string Name(SubstitutionSyntax substitution) =>
        Spelling.Quote(string.Join('.', substitution.Path.Select(key => key.Name)));

    private Search Follow(IReadOnlyList<Key> path)
    {
        Shape? shape = Root;
        for (var i = 0; i < path.Count && shape is not (null or FaultyShape); i++)
        {
            if (shape is not ObjectShape parent || !parent.Members.TryGetValue(path[i].Folded, out var member))
            {
                return new Search(new AbsentShape(path[i].Place), path.Count - i, path[i], shape as ObjectShape);
            }

            shape = expansion.Open(member.Slot);
        }

        return new Search(shape);
    }

    private string? Suggest(Search search)
    {
        // Comparing spellings costs a pass over every key, which is wasted on faults that will not be shown.
        if (search is not { Missing: { } missing, Parent: { } parent } || faults.Count > Faults.MaxShown)
        {
            return null;
        }

        var usable = parent.Members.Values.Where(member => member.Slot is not { Started: true, Shape: null });
        return Spelling.DidYouMean(missing.Name, usable.Select(member => member.Key.Name))
            ?? "Define it in the data: the environment is never consulted.";
    }

    private Shape Join(ConcatenationSyntax concatenation)
    {
        var place = concatenation.Place;
        var parts = concatenation.Parts.ConvertAll(part => (part.Gap, part.Value.Place, Shape: Resolve(part.Value)));
        var present = parts.FindAll(part => part.Shape is not (AbsentShape or FaultyShape));
        var shapes = present.ConvertAll(part => part.Shape);
        var odd = shapes.FindIndex(shape => shape.GetType() != shapes[0].GetType());
        if (odd >= 0)
        {
            faults.Add(
                present[odd].Place,
                $"{shapes[odd].Description} cannot be joined to {shapes[0].Description}",
                "Put a comma or new line between them."
            );
            return new FaultyShape(place);
        }

        // An object with a faulty base is kept, so that faults in its own fields are still found.
        var isFaulty = parts.Exists(part => part.Shape is FaultyShape);
        return shapes switch
        {
            [ObjectShape, ..] => merger.Merge([.. shapes.Cast<ObjectShape>()], isFaulty),
            _ when isFaulty => new FaultyShape(place),
            [] => new AbsentShape(place),
            [ListShape, ..] => JoinLists(place, shapes.Cast<ListShape>()),
            _ => JoinText(place, parts.Select(part => (part.Gap, part.Shape as TextShape))),
        };
    }

    private ListShape JoinLists(Place place, IEnumerable<ListShape> lists)
    {
        var items = new List<Slot>();
        foreach (var list in lists)
        {
            expansion.Values.Spend(list.Items.Count, place);
            items.AddRange(list.Items);
        }

        return new ListShape(place, items);
    }

    private TextShape JoinText(Place place, IEnumerable<(string Gap, TextShape? Piece)> parts)
    {
        var text = new StringBuilder();
        List<(int, TextOrigin)> origins = [];
        foreach (var (gap, piece) in parts)
        {
            expansion.Characters.Spend(gap.Length + (piece?.Text.Length ?? 0), place);
            text.Append(gap);
            if (piece is { Text.Length: > 0, Origin: { } origin })
            {
                origins.Add((text.Length, origin));
            }

            text.Append(piece?.Text);
        }

        return new TextShape(place, text.ToString(), origins.Count == 0 ? null : TextOrigin.Of(origins));
    }

    /// <summary>What a path led to (null for a cycle) or else how far it got.</summary>
    private sealed record Search(Shape? Found, int KeysLeft = 0, Key? Missing = null, ObjectShape? Parent = null);
}
