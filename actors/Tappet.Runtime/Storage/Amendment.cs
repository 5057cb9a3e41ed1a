using System.Text.Json.Nodes;
using Tappet.Field;
using Tappet.Layout;
using Tappet.Layout.Commands;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>
/// What a journal belongs to: one version of a railway's data, and the locations that the journal holds.
/// </summary>
/// <param name="Binding">See <see cref="Division.Binding"/>.</param>
internal sealed record Edition(
    Railway Railway,
    Interlocking Interlocking,
    IReadOnlyList<string> Locations,
    string Binding
)
{
    public static Edition Whole(Railway railway) =>
        new(
            railway,
            railway.BuildInterlocking(),
            [.. railway.Locations.Select(location => location.Id)],
            railway.Canonical
        );
}

/// <summary>
/// Carries a journal's state over to new railway data. The locations that change, and those linked to them, must be
/// just as the old railway is when left alone, and become just as the new one is. Every other location keeps its state
/// and its trains.
/// </summary>
internal sealed class Amendment
{
    /// <summary>Any timer that runs from the start has run out by then.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromMinutes(30);

    private readonly Edition before;
    private readonly Edition after;
    private readonly Dictionary<Item, Fact[]> restBefore;
    private readonly Dictionary<Item, Fact[]> restAfter;

    public Amendment(Edition before, Edition after)
    {
        this.before = before;
        this.after = after;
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

    public SortedSet<string> Affected { get; }

    /// <summary>Gives the entries with which the journal begins again, and whatever is not at rest.</summary>
    /// <param name="rows">All of the journal as it is.</param>
    public (List<(string Actor, Entry Entry)> Opening, List<string> Obstacles) Carry(IEnumerable<JournalRow> rows)
    {
        var network = before.Interlocking.Network;
        var controllers = network.Machines.ToDictionary(
            machine => machine.Item.Path,
            machine => new Controller(network, machine.Index)
        );
        var memory = new FieldMemory(before.Railway.Scheme);
        var borders = new Borders();
        var incarnation = 0;
        foreach (var (actor, _, entry) in rows)
        {
            if (actor == FieldCore.JournalPath)
            {
                memory.Recover(entry);
                borders = entry.Borders ?? borders;
                incarnation = Math.Max(incarnation, entry.Incarnation);
            }
            else
            {
                entry.AllFacts.ToList().ForEach(controllers[actor].Recover);
            }
        }

        var field = memory.Everything();
        List<string> obstacles = incarnation > 0 ? [.. ActorsNotAtRest(controllers)] : [];
        obstacles.AddRange(FieldNotAtRest(field, borders));

        var opening = OpeningEntries(controllers).Where(each => each.Entry.Facts.Count > 0);
        var kept = Entries.Of(field.AllFacts.Where(fact => !IsAffected(fact.Subject)));
        kept.Trains.AddRange(field.Trains);
        kept.Incarnation = incarnation;
        kept.Command = new() { Text = $"amend the data of {string.Join(", ", Affected)}" };
        return ([(FieldCore.JournalPath, kept), .. opening], obstacles);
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
        var first = JsonNode.Parse(one.Canonical)!.AsObject();
        var second = JsonNode.Parse(other.Canonical)!.AsObject();
        var old = first["locations"];
        var fresh = second["locations"];
        first.Remove("locations");
        second.Remove("locations");
        var ids = one.Locations.Concat(other.Locations).Select(location => location.Id);
        return JsonNode.DeepEquals(first, second)
            ? ids.Where(id => !JsonNode.DeepEquals(old?[Spelling.Key(id)], fresh?[Spelling.Key(id)]))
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
        from item in before.Interlocking.Network.Machines.Select(machine => machine.Item)
        where Affected.Contains(item.Location) && before.Locations.Contains(item.Location)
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

    private IEnumerable<(string Actor, Entry Entry)> OpeningEntries(Dictionary<string, Controller> controllers) =>
        from item in after.Interlocking.Network.Machines.Select(machine => machine.Item)
        where after.Locations.Contains(item.Location)
        let facts = Affected.Contains(item.Location) ? restAfter[item] : controllers[item.Path].Snapshot()
        select (item.Path, Entries.Of(facts));

    private bool IsAffected(string path) => Affected.Contains(path.Split('/')[0]);
}
