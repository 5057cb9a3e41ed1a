using Tappet.Layout.Text;

namespace Tappet.Layout.Commands;

/// <summary>The blanks of a line that has fitted a pattern, and the ways of turning them into a command.</summary>
internal sealed class MatchedLine(Catalogue catalogue, FormMatch match, string? at)
{
    /// <summary>Words that stand for several of an item's values.</summary>
    private static readonly Dictionary<(string Kind, string Word), string[]> Groups = EquipmentKinds
        .All.Where(kind => kind.Group is not null)
        .ToDictionary(kind => (kind.Name, kind.Group!.Word), kind => kind.Group!.States.ToArray());

    private readonly Word[] blanks = [.. match.Blanks.Select(blank => blank.Whole)];

    public Catalogue Catalogue => catalogue;

    /// <summary>The location that settles ambiguous names.</summary>
    public string? At => at;

    /// <summary>The area that the line names with "in area", if it does.</summary>
    public Item? Area => match.Area is { } name ? catalogue.Find(Kinds.Area, name, at) : null;

    public Word this[int blank] => blanks[blank];

    public Blank Blank(int blank) => match.Blanks[blank];

    public Item Find(string kind, int blank) => catalogue.Find(kind, blanks[blank], at);

    /// <summary>An item that has an actor, so not a sign.</summary>
    public Item Equipment(string kind, int blank) => catalogue.Network.Machines[Actor(Find(kind, blank), blank)].Item;

    public int Actor(Item item, int blank) =>
        catalogue.ActorOf(item) ?? throw blanks[blank].Fault($"{item} is only a sign");

    public string Kind(int blank) => KindOf(blanks[blank]);

    public TimeSpan Duration(int blank) =>
        Quantities.TryDuration(blanks[blank].Text, out var time, out string problem)
            ? time
            : throw blanks[blank].Fault(problem);

    /// <summary>A location, or equipment given by its kind and name.</summary>
    public Party Party(int blank)
    {
        var word = blanks[blank];
        bool isLocation = catalogue.LocationOrNull(word.Text) is not null;
        if (!isLocation && word.AsKindAndName() is var (kind, name) && catalogue.ItemKinds.Contains(kind))
        {
            var item = catalogue.Find(kind, name, at);
            return new Party(catalogue.Network.Machines[Actor(item, blank)].Item, null);
        }

        return new Party(null, catalogue.Location(word));
    }

    public Command.Operate Operate(string verb, Item item, Word? argument = null)
    {
        var offered = catalogue
            .OrdersFor(item)
            .Where(each => each.Order.Verb == verb && each.Order.From.Length == 0)
            .ToList();
        if (offered.Count == 0)
        {
            throw blanks[0].Fault($"\"{verb}\" does not apply to {item}", Instead(item));
        }

        string written = argument?.Text ?? string.Empty;
        string wanted = Spelling.Key(written);
        if (offered.Find(each => Spelling.Key(each.Order.Argument) == wanted) is { } found)
        {
            return found;
        }

        var known = offered.Select(each => each.Order.Argument).Where(name => name.Length > 0);
        var blamed = argument ?? blanks[0];
        throw blamed.Fault($"{item} has no {Spelling.Quote(written)} to {verb}", Spelling.DidYouMean(written, known));
    }

    public Command.Operate SetSignal(Word? exit)
    {
        // "to signal 7" and "to track 3A" are as natural as "to 7".
        if (exit?.AsKindAndName() is (Kinds.Signal or Kinds.Track, var name))
        {
            exit = name;
        }

        return Operate(Verbs.Set, Find(Kinds.Signal, 0), exit);
    }

    /// <summary>A position is one word, so whatever comes before the last word is the switch's name.</summary>
    public Command.Operate Turn()
    {
        string[] rest = blanks[1].Text.Split(' ');
        var name = blanks[0] with { Text = string.Join(' ', [blanks[0].Text, .. rest[..^1]]) };
        return Operate(Verbs.Turn, catalogue.Find(Kinds.Switch, name, at), blanks[1] with { Text = rest[^1] });
    }

    public Command.Press Press(TimeSpan duration)
    {
        var down = Operate(Verbs.Press, Find(Kinds.Button, 0));
        return new(down.Actor, down.Order.Item, duration);
    }

    public Command.ExpectTrain ExpectTrain(Item where, bool negated) =>
        new(blanks[0].Text, where.Kind == Kinds.Track ? "on" : "at", where, negated);

    public Command.Expect Expect(bool negated)
    {
        var item = Find(Kind(0), 1);
        var output = catalogue.Shown(item) ?? throw blanks[1].Fault($"{item} has no state to expect");
        var values = output.Value.Values;
        var word = blanks[3];
        string state = Spelling.Key(word.Text);
        string[] meant = Groups.GetValueOrDefault((item.Kind, state))
            ?? [.. values.Where(value => Spelling.Key(value) == state)];
        if (meant.Length == 0)
        {
            var groups = Groups.Keys.Where(key => key.Kind == item.Kind).Select(key => key.Word);
            throw word.Fault(
                $"{item} is never {Spelling.Quote(word.Text)}",
                Spelling.DidYouMean(state, values.Concat(groups))
            );
        }

        return new(item, state, meant, negated);
    }

    private string KindOf(Word word) =>
        catalogue.ItemKinds.Contains(Spelling.Key(word.Text))
            ? Spelling.Key(word.Text)
            : throw word.Fault(
                $"this railway has no {Spelling.Quote(word.Text)}",
                Spelling.DidYouMean(word.Text, catalogue.ItemKinds)
            );

    private string Instead(Item item)
    {
        var verbs = catalogue.OrdersFor(item).Select(each => each.Order.Verb).Distinct().ToList();
        return verbs.Count > 0
            ? $"It takes: {string.Join(", ", verbs)}."
            : "It is worked by a lever or works by itself. \"tappet list\" says which.";
    }
}
