using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>
/// Gives stored names the spelling of an edition. Railway data ignores letter case and spaces in names, and actors read
/// their journals to the letter. A name that matches nothing, or more than one thing, is left as it is.
/// </summary>
internal sealed class Respelling
{
    private readonly Dictionary<string, Machine> machines;
    private readonly Names actors;
    private readonly Names items;
    private readonly Names locations;

    public Respelling(Edition edition)
    {
        var scheme = edition.Railway.Scheme;
        machines = edition.Interlocking.Network.Machines.ToDictionary(machine => machine.Item.Path);
        actors = new(machines.Keys.Append(FieldCore.JournalPath));
        items = new(machines.Keys.Concat(EquipmentKinds.Failable(scheme).Select(item => item.Path)));
        locations = new(edition.Railway.Locations.Select(location => location.Id));
    }

    public string Actor(string stored) => actors.Spell(stored);

    public string Location(string stored) => locations.Spell(stored);

    /// <param name="actor">As the edition spells it.</param>
    public Entry Of(string actor, Entry stored)
    {
        var entry = stored.Clone();
        if (machines.TryGetValue(actor, out var machine))
        {
            RespellEquipment(machine, entry);
        }
        else
        {
            RespellField(entry);
        }

        return entry;
    }

    /// <summary>What people wrote on a docket is theirs, and is not touched.</summary>
    private static void RespellEquipment(Machine machine, Entry entry)
    {
        var dockets = new Names(machine.Dockets.Select(docket => docket.Name));
        var variables = machine.Stored.ToDictionary(variable => variable.Name);
        var names = new Names(variables.Keys);
        foreach (var fact in entry.Facts)
        {
            fact.Subject = (fact.Kind == Docket.FactKind ? dockets : names).Spell(fact.Subject);
            if (fact.Kind != Docket.FactKind && variables.TryGetValue(fact.Subject, out var variable))
            {
                fact.Value = new Names(variable.Values).Spell(fact.Value);
            }
        }
    }

    private void RespellField(Entry entry)
    {
        foreach (var fact in entry.Facts)
        {
            fact.Subject = items.Spell(fact.Subject);
        }

        List<BorderTrain> atBorders = entry.Borders is { } borders
            ? [.. borders.Leaving, .. borders.Taken, .. borders.Tails]
            : [];
        atBorders.ForEach(each => each.Neighbour = locations.Spell(each.Neighbour));
        var trains = entry.Trains.Concat(atBorders.Select(each => each.Train).OfType<TrainPosition>());
        foreach (var passage in trains.SelectMany(train => train.Passages))
        {
            passage.Track = items.Spell(passage.Track);
        }
    }

    private sealed class Names(IEnumerable<string> known)
    {
        private readonly HashSet<string> exact = [.. known];
        private ILookup<string, string>? byKey;

        public string Spell(string stored)
        {
            if (exact.Contains(stored))
            {
                return stored;
            }

            byKey ??= exact.ToLookup(Spelling.Key);
            return byKey[Spelling.Key(stored)].ToList() is [var only] ? only : stored;
        }
    }
}
