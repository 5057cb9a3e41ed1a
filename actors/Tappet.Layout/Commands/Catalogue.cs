using Tappet.Layout.Text;

namespace Tappet.Layout.Commands;

/// <summary>
/// Finds a railway's items by the names that people give them. It learns them from the machines, so it knows no kind of
/// equipment.
/// </summary>
internal sealed class Catalogue
{
    /// <summary>The attribute of a vehicle that track circuits miss.</summary>
    public const string Unseen = "insulated";

    private readonly IReadOnlyList<Location> locations;
    private readonly ILookup<(string Kind, string Key), Item> items;
    private readonly ILookup<Item, Command.Operate> orders;
    private readonly Dictionary<Item, Output> shown;
    private readonly Dictionary<Item, int> actors = [];

    public Catalogue(Railway railway, Network network)
    {
        locations = railway.Locations;
        Network = network;
        Scheme = railway.Scheme;
        var detected = railway.Scheme.Detectors.SelectMany(detector => new[] { detector.Finds, detector.Wants });
        Attributes = [.. detected.OfType<string>().Append(Unseen).Distinct()];
        orders = network.Machines.SelectMany(OrdersOf).ToLookup(each => each.Order.Item);
        shown = network
            .Machines.SelectMany(machine => machine.Outputs)
            .Where(output => output.IsShown)
            .ToDictionary(output => output.Item);
        foreach (var machine in network.Machines)
        {
            foreach (var item in machine.Outputs.Select(output => output.Item).Append(machine.Item))
            {
                actors[item] = machine.Index;
            }
        }

        // Limit signs and passive crossings have no actor, but people still name them.
        var signals = railway.Scheme.Signals.Select(signal => signal.Id);
        var crossings = railway.Listings.Select(listing => listing.Item).Where(item => item.Kind == Kinds.Crossing);
        var named = actors.Keys.Concat(signals).Concat(crossings).Distinct();
        items = named.ToLookup(item => (item.Kind, Spelling.Key(item.Name)));
    }

    public Network Network { get; }

    public Scheme Scheme { get; }

    /// <summary>
    /// What can be said of a train: that it is insulated, and what this railway's detectors look for.
    /// </summary>
    public IReadOnlyList<string> Attributes { get; }

    public IEnumerable<string> ItemKinds => items.Select(group => group.Key.Kind).Distinct();

    public IEnumerable<Command.Operate> OrdersFor(Item item) => orders[item];

    public Output? Shown(Item item) => shown.GetValueOrDefault(item);

    /// <summary>The actor that runs an item: for a lever, its frame. A sign has none.</summary>
    public int? ActorOf(Item item) => actors.TryGetValue(item, out int actor) ? actor : null;

    public string? LocationOrNull(string name)
    {
        string key = Spelling.Key(name);
        var byId = locations.FirstOrDefault(each => Spelling.Key(each.Id) == key);
        return byId?.Id ?? locations.FirstOrDefault(each => Spelling.Key(each.Name) == key)?.Id;
    }

    public string Location(Word name) =>
        LocationOrNull(name.Text)
        ?? throw name.Fault(
            $"there is no location {Spelling.Quote(name.Text)}",
            Spelling.DidYouMean(name.Text, locations.Select(each => each.Id))
        );

    public string Attribute(Word word) =>
        Attributes.FirstOrDefault(each => each == Spelling.Key(word.Text))
        ?? throw word.Fault(
            $"no detector here looks for {Spelling.Quote(word.Text)}",
            Spelling.DidYouMean(word.Text, Attributes)
        );

    public bool Has(string kind, string name) =>
        items.Contains((kind, Spelling.Key(name))) || FindQualified(kind, name).Count > 0;

    /// <param name="at">The location that settles a name which several have.</param>
    public Item Find(string kind, Word name, string? at)
    {
        var found = items[(kind, Spelling.Key(name.Text))].ToList();
        if (found.Count == 0)
        {
            found = FindQualified(kind, name.Text);
        }

        return found switch
        {
            [] => throw name.Fault($"there is no {kind} {Spelling.Quote(name.Text)}", Instead(kind, name.Text)),
            [var only] => only,
            _ => found.Find(item => item.Location == at)
                ?? throw name.Fault(
                    $"{found[0]} could be at {string.Join(" or ", found.Select(item => item.Location))}",
                    $"Say which with \"at {found[0].Location}\"."
                ),
        };
    }

    /// <summary>The shortest name that finds this item from anywhere, quoted if it has to be.</summary>
    public string NameOf(Item item) =>
        Quoted(items[(item.Kind, Spelling.Key(item.Name))].Count() > 1 ? $"{item.Location}/{item.Name}" : item.Name);

    public static string Quoted(string name) =>
        name.Any(letter => Spelling.IsSpace(letter) || letter == '#' || Words.IsQuote(letter))
        || name.All(char.IsAsciiLetterLower)
            ? Words.InQuotes(name)
            : name;

    private static IEnumerable<Command.Operate> OrdersOf(Machine machine) =>
        machine.Orders.Keys.Select(order => new Command.Operate(machine.Index, order));

    /// <summary>Reads the name as <c>location/name</c>.</summary>
    private List<Item> FindQualified(string kind, string name)
    {
        if (name.Split('/', 2) is not [var place, var rest] || LocationOrNull(place) is not { } location)
        {
            return [];
        }

        return [.. items[(kind, Spelling.Key(rest))].Where(item => item.Location == location)];
    }

    /// <summary>The name may be misspelt, or be right for another kind of item.</summary>
    private string? Instead(string kind, string name)
    {
        var known = items.Where(group => group.Key.Kind == kind).Select(group => group.First().Name).ToList();
        var namesakes = ItemKinds.SelectMany(other => items[(other, Spelling.Key(name))].Take(1)).ToList();
        return namesakes.Count > 0 && Spelling.Nearest(name, known) is null
            ? $"That is the name of {string.Join(", ", namesakes)}."
            : Spelling.DidYouMean(name, known);
    }
}
