using Tappet.Field;
using Tappet.Layout.Commands;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>
/// Carries a journal's state over to new railway data. The locations that change, and those linked to them, must be
/// just as the old railway is when left alone, and become just as the new one is. Every other location keeps its state
/// and its trains, under the new spelling if it has one.
/// </summary>
internal sealed class Amendment
{
    /// <summary>Any timer that runs from the start has run out by then.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromMinutes(30);

    private readonly Dictionary<Item, Fact[]> restBefore;
    private readonly Dictionary<Item, Fact[]> restAfter;
    private readonly Respelling respelling;

    public Amendment(Edition before, Edition after)
    {
        Before = before;
        After = after;
        restBefore = AtRest(before);
        restAfter = AtRest(after);
        respelling = new(after);
        var heldBefore = before.Locations.Select(respelling.Location).ToList();
        HashSet<string> changed =
        [
            .. Rewritten(),
            .. heldBefore.Except(after.Locations),
            .. after.Locations.Except(heldBefore),
            .. RestingDifferently(),
        ];
        var linked = Links(before)
            .Concat(Links(after))
            .SelectMany(link => new[] { link, (One: link.Other, Other: link.One) })
            .Where(link => changed.Contains(respelling.Location(link.One)))
            .Select(link => respelling.Location(link.Other));
        Affected = [.. changed, .. linked];
    }

    public Edition Before { get; }

    public Edition After { get; }

    /// <summary>Those that the new data has are spelt as it spells them.</summary>
    public SortedSet<string> Affected { get; }

    /// <summary>Gives the entries with which the journal begins again, and whatever is not at rest.</summary>
    /// <param name="states">All that each actor has stored.</param>
    public (List<JournalRow> Opening, List<string> Obstacles) Carry(IReadOnlyDictionary<string, Entry> states)
    {
        var network = Before.Interlocking.Network;
        var controllers = network.Machines.ToDictionary(
            machine => machine.Item.Path,
            machine => new Controller(network, machine.Index)
        );
        foreach (var (actor, controller) in controllers)
        {
            states.GetValueOrDefault(actor)?.AllFacts.ToList().ForEach(controller.Recover);
        }

        var ofField = states.GetValueOrDefault(FieldCore.JournalPath) ?? new();
        var memory = new FieldMemory(Before.Railway.Scheme);
        memory.Recover(ofField);
        var field = memory.Everything();
        List<string> obstacles = ofField.Incarnation > 0 ? [.. ActorsNotAtRest(controllers)] : [];
        obstacles.AddRange(FieldNotAtRest(field, ofField.Borders ?? new()));

        var opening = OpeningEntries(controllers).Where(each => each.Entry.Facts.Count > 0);
        var unaffected = Entries.Of(field.AllFacts.Where(fact => !IsAffected(fact.Subject)));
        unaffected.Trains.AddRange(field.Trains);
        var kept = respelling.Of(FieldCore.JournalPath, unaffected);
        kept.Incarnation = ofField.Incarnation;
        string what = Affected.Count == 0 ? "spelling of the data" : $"data of {string.Join(", ", Affected)}";
        kept.Command = new() { Text = $"amend the {what}" };
        return ([new(FieldCore.JournalPath, 1, kept), .. opening], obstacles);
    }

    private static Dictionary<Item, Fact[]> AtRest(Edition edition)
    {
        var simulation = new Simulation(edition.Railway, edition.Interlocking);
        simulation.Execute(new Command.Wait(Settling));
        return simulation.Network.Machines.ToDictionary(
            machine => machine.Item,
            machine => machine.Stored.Select(variable => Fact.Of(variable, simulation.Board[variable])).ToArray()
        );
    }

    /// <summary>What an actor is at rest, in a form that does not depend on spelling or order.</summary>
    private static (string Actor, string Facts) Comparable(Item actor, Fact[] rest)
    {
        var facts = rest.Select(fact => Spelling.Key($"{fact.Kind}:{fact.Subject}={fact.Value}"));
        return (Spelling.Key(actor.Path), string.Join('\n', facts.Order(StringComparer.Ordinal)));
    }

    private static IEnumerable<(string One, string Other)> Links(Edition edition)
    {
        var network = edition.Interlocking.Network;
        return network
            .Wires.Select(wire => (network.Machines[wire.From].Item.Location, network.Machines[wire.To].Item.Location))
            .Concat(
                network.Machines.SelectMany(machine =>
                    machine.Inputs.Select(input => (machine.Item.Location, input.Source.Location))
                )
            );
    }

    /// <summary>The locations whose own data differs, or all of them if anything else does.</summary>
    private IEnumerable<string> Rewritten()
    {
        var shared = After.Railway.Meaning.LocationsSharedWith(Before.Railway.Canonical);
        var locations = Before.Railway.Locations.Concat(After.Railway.Locations);
        return locations.Select(each => respelling.Location(each.Id)).Where(id => !shared.Contains(Spelling.Key(id)));
    }

    /// <summary>
    /// The locations that gain or lose an actor or a stored variable, or in which one rests otherwise.
    /// </summary>
    private IEnumerable<string> RestingDifferently()
    {
        var actors = restBefore.Concat(restAfter).GroupBy(each => Comparable(each.Key, each.Value), each => each.Key);
        return actors.Where(alike => alike.Count() == 1).Select(alone => respelling.Location(alone.First().Location));
    }

    private IEnumerable<string> ActorsNotAtRest(Dictionary<string, Controller> controllers) =>
        from item in Before.Interlocking.Network.Machines.Select(machine => machine.Item)
        where IsAffected(item.Path) && Before.Locations.Contains(item.Location)
        from pair in controllers[item.Path].Snapshot().Zip(restBefore[item], (now, rest) => (Now: now, Resting: rest))
        where pair.Now != pair.Resting
        select $"{item.Path}: {pair.Now.Subject} is {pair.Now.Value}, and at rest is {pair.Resting.Value}";

    private IEnumerable<string> FieldNotAtRest(Entry field, Borders borders)
    {
        foreach (var fact in field.AllFacts.Where(fact => IsAffected(fact.Subject) && FieldMemory.IsDisturbance(fact)))
        {
            yield return $"{fact.Subject} is {fact.Value}";
        }

        foreach (var train in field.Trains)
        {
            if (train.Passages.FirstOrDefault(each => IsAffected(each.Track)) is { } passage)
            {
                yield return $"train {train.Name} is on {passage.Track}";
            }
        }

        foreach (var handover in borders.Leaving.Concat(borders.Tails))
        {
            yield return $"train {handover.Train.Name} is on the tracks of two nodes";
        }
    }

    private IEnumerable<JournalRow> OpeningEntries(Dictionary<string, Controller> controllers)
    {
        var byNewPath = controllers.ToDictionary(each => respelling.Actor(each.Key), each => each.Value);
        return from item in After.Interlocking.Network.Machines.Select(machine => machine.Item)
            where After.Locations.Contains(item.Location)
            let facts = IsAffected(item.Path) ? restAfter[item] : byNewPath[item.Path].Snapshot()
            select new JournalRow(item.Path, 1, respelling.Of(item.Path, Entries.Of(facts)));
    }

    /// <param name="path">As either edition spells it.</param>
    private bool IsAffected(string path) => Affected.Contains(respelling.Location(path.Split('/')[0]));
}
