using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>
/// Every item's name. A name is looked for in its own location, then anywhere, then as <c>location/name</c>.
/// </summary>
internal sealed class NameTable(Faults faults, Faults definiteFaults, SyntaxDamage damage)
{
    public const int LongestName = 80;

    // Finding the nearest name takes a pass over all names, which would be quadratic in a file where all are wrong.
    private const int MostFaultsWithHints = 300;

    private readonly Dictionary<(string Location, string Kind, string Name), (Item Item, Place Place)> local = [];
    private readonly Dictionary<(string Kind, string Name), List<Item>> anywhere = [];
    private readonly Dictionary<Item, string> stateless = [];
    private readonly Dictionary<Item, string[]> ownStates = [];
    private readonly HashSet<string> locations = [];
    private readonly HashSet<string> excused = [];

    public bool AreAllExcused { get; private set; }

    public void DeclareLocation(string id, Place place)
    {
        CheckSpelling(id, place);
        locations.Add(id);
        if (id.Contains('/'))
        {
            faults.Add(
                place,
                $"the location {Spelling.Quote(id)} has a slash in it",
                "Leave it out: a slash comes between a location and a name."
            );
        }
    }

    /// <returns>False if its location already has an item of this kind and name.</returns>
    public bool Declare(Item item, Place place)
    {
        CheckSpelling(item.Name, place);

        // The rules call an item of another location "track A at yard", and such a name could not be told from that.
        if (item.Name.Split(" at ") is [_, .., var last] && locations.Contains(last))
        {
            faults.Add(
                place,
                $"the name {Spelling.Quote(item.Name)} ends with a location",
                $"Leave out \"at {last}\"."
            );
        }

        return DeclareDerived(item, place);
    }

    /// <summary>Declares an item whose name is made from names that have been checked already.</summary>
    public bool DeclareDerived(Item item, Place place)
    {
        var name = Spelling.Key(item.Name);
        var key = (Spelling.Key(item.Location), item.Kind, name);
        if (!local.TryAdd(key, (item, place)))
        {
            faults.Add(
                place,
                $"{item} is declared twice in {item.Location}",
                $"Rename this one or the one at {local[key].Place}."
            );
            return false;
        }

        anywhere.TryAdd((item.Kind, name), []);
        anywhere[(item.Kind, name)].Add(item);
        return true;
    }

    /// <summary>Notes an item that has no rules, so that no condition may ask about it.</summary>
    public void MarkStateless(Item item, string because) => stateless[item] = because;

    /// <summary>Notes an item whose states are not those of its kind.</summary>
    public void GiveStates(Item item, string[] states) => ownStates[item] = states;

    public string[]? OwnStates(string kind, string name, string from) =>
        Candidates(kind, name, from).Select(ownStates.GetValueOrDefault).FirstOrDefault(states => states is not null);

    public string? WhyStateless(Item item) => stateless.GetValueOrDefault(item);

    /// <summary>
    /// This part of the data could not be read, so the names that it may declare are not reported as unknown.
    /// </summary>
    public void Excuse(HoconValue unread)
    {
        foreach (var field in (unread as HoconObject)?.Fields ?? [])
        {
            Excuse(field.Key);
            Excuse(field.Value);
        }

        foreach (var member in (unread as HoconList)?.Items ?? [])
        {
            if (member is HoconText name)
            {
                Excuse(name.Text);
            }

            Excuse(member);
        }
    }

    /// <summary>Any key may be a name that has landed in the wrong object.</summary>
    public void ExcuseKeys(HoconValue value)
    {
        foreach (var field in (value as HoconObject)?.Fields ?? [])
        {
            Excuse(field.Key);
            ExcuseKeys(field.Value);
        }

        foreach (var member in (value as HoconList)?.Items ?? [])
        {
            ExcuseKeys(member);
        }
    }

    /// <summary>Declarations are missing, and there is no telling which.</summary>
    public void ExcuseAll() => AreAllExcused = true;

    /// <summary>The lack of this name has been accounted for, and is not reported again.</summary>
    public void Excuse(string name) => excused.Add(Spelling.Key(name));

    public string? Location(string name) => locations.FirstOrDefault(id => Spelling.Key(id) == Spelling.Key(name));

    public IEnumerable<string> Locations => locations;

    public bool Knows(string kind, string name) => Candidates(kind, name, "").Count > 0;

    /// <summary>
    /// The one item that a name means, if there is one. Unlike <see cref="Find"/>, it reports nothing.
    /// </summary>
    public Item? Resolve(string kind, string name, string from) =>
        Candidates(kind, name, from) is [var only] ? only : null;

    public bool IsExcused(string name)
    {
        var bare = name[(name.IndexOf('/') + 1)..];

        // Only data that is refused already has an excuse. Otherwise a name could be dropped, and its locking with it.
        if (!definiteFaults.Any)
        {
            return false;
        }

        var isListed = excused.Contains(Spelling.Key(name)) || excused.Contains(Spelling.Key(bare));
        return AreAllExcused || isListed || damage.MayHide(bare);
    }

    /// <summary>Gives the item, or reports why not.</summary>
    public Item? Find(string kind, string name, string from, Place place)
    {
        var candidates = Candidates(kind, name, from);
        if (candidates is [var only])
        {
            return only;
        }

        // Routes are derived, and almost any fault can keep one from being.
        if (IsExcused(name) || (kind == Kinds.Route && definiteFaults.Any))
        {
            return null;
        }

        if (candidates.Count == 0)
        {
            definiteFaults.Add(
                place,
                $"there {(kind == Kinds.Points ? "are" : "is")} no {kind} {Spelling.Quote(name)}",
                Hint(kind, name, from)
            );
        }
        else
        {
            var choices = candidates.Take(4).Select(item => Spelling.Quote($"{item.Location}/{item.Name}"));
            faults.Add(
                place,
                $"more than one location has {kind} {Spelling.Quote(name)}",
                $"Write {string.Join(" or ", choices)}."
            );
        }

        return null;
    }

    private List<Item> Candidates(string kind, string name, string from)
    {
        var key = Spelling.Key(name);
        if (local.TryGetValue((Spelling.Key(from), kind, key), out var own))
        {
            return [own.Item];
        }

        if (anywhere.TryGetValue((kind, key), out var elsewhere))
        {
            return elsewhere;
        }

        if (key.Split('/', 2) is [var location, var rest] && local.TryGetValue((location, kind, rest), out var named))
        {
            return [named.Item];
        }

        return [];
    }

    private string Hint(string kind, string name, string from)
    {
        const string Plain = "Declare it, or correct the name.";
        if (definiteFaults.Count > MostFaultsWithHints)
        {
            return Plain;
        }

        var known = local
            .Values.Select(each => each.Item)
            .Where(item => item.Kind == kind)
            .OrderBy(item => item.Location != from)
            .Select(item => name.Contains('/') ? $"{item.Location}/{item.Name}" : item.Name);
        return Spelling.DidYouMean(name, known) ?? Plain;
    }

    private void CheckSpelling(string name, Place place)
    {
        if (Spelling.Key(name).Length == 0 || name.Length > LongestName || name.Any(c => c == '"' || char.IsControl(c)))
        {
            faults.Add(
                place,
                $"{Spelling.Quote(name)} cannot be a name",
                $"Use 1 to {LongestName} characters, without double quotes, tabs or line ends."
            );
        }
    }
}
