using Tappet.Field;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Runtime;

/// <summary>
/// Carries a journal's state over to new railway data. The locations that change, and those linked to them, must be
/// just as the old railway is when left alone, and become just as the new one is. Every other location keeps its state
/// and its trains.
/// </summary>
internal sealed class Amendment
{
    /// <summary>Any timer that runs from the start has run out by then.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromMinutes(30);

    private readonly Dictionary<Item, Fact[]> restBefore;
    private readonly Dictionary<Item, Fact[]> restAfter;

    public Amendment(Edition before, Edition after)
    {
        Before = before;
        After = after;
        restBefore = AtRest(before);
        restAfter = AtRest(after);
        var restsDifferently = restBefore
            .Keys.Union(restAfter.Keys)
            .Where(item =>
                !restBefore.GetValueOrDefault(item, []).SequenceEqual(restAfter.GetValueOrDefault(item, []))
            );
        HashSet<string> changed =
        [
            .. Rewritten(before.Railway, after.Railway),
            .. before.Locations.Except(after.Locations),
            .. after.Locations.Except(before.Locations),
            .. restsDifferently.Select(item => item.Location),
        ];
        var linked = Links(before)
            .Concat(Links(after))
            .Where(link => changed.Contains(link.One) || changed.Contains(link.Other))
            .SelectMany(link => new[] { link.One, link.Other });
        Affected = [.. changed, .. linked];
    }

    public Edition Before { get; }

    public Edition After { get; }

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
        var kept = Entries.Of(field.AllFacts.Where(fact => !IsAffected(fact.Subject)));
        kept.Trains.AddRange(field.Trains);
        kept.Incarnation = ofField.Incarnation;
        kept.Command = new() { Text = $"amend the data of {string.Join(", ", Affected)}" };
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

    /// <summary>The locations whose own data differs, or all of them if anything else does.</summary>
    private static IEnumerable<string> Rewritten(Railway one, Railway other)
    {
        var ids = one.Locations.Concat(other.Locations).Select(location => location.Id);
        return other.Meaning.SharesHeadingWith(one.Canonical)
            ? ids.Where(id => !other.Meaning.SharesLocationWith(one.Canonical, id))
            : ids;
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

    private IEnumerable<string> ActorsNotAtRest(Dictionary<string, Controller> controllers) =>
        from item in Before.Interlocking.Network.Machines.Select(machine => machine.Item)
        where Affected.Contains(item.Location) && Before.Locations.Contains(item.Location)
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

    private IEnumerable<JournalRow> OpeningEntries(Dictionary<string, Controller> controllers) =>
        from item in After.Interlocking.Network.Machines.Select(machine => machine.Item)
        where After.Locations.Contains(item.Location)
        let facts = Affected.Contains(item.Location) ? restAfter[item] : controllers[item.Path].Snapshot()
        select new JournalRow(item.Path, 1, Entries.Of(facts));

    private bool IsAffected(string path) => Affected.Contains(path.Split('/')[0]);
}
