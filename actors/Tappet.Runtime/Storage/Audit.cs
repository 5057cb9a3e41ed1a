using Tappet.Layout;

namespace Tappet.Runtime;

/// <summary>Reads a whole journal as the actors would, so that whatever is wrong with it is found before anything is written.</summary>
internal static class Audit
{
    /// <exception cref="JournalException">It is damaged, or was written for other railway data.</exception>
    public static void Run(string folder, Railway railway, Network network, string binding)
    {
        using var file = JournalFile.Open(folder);
        file.CheckStructure();
        CheckBinding($"The journal in {folder}", file.RailwayName, file.Canonical, binding);

        var readers = network.Machines.ToDictionary(machine => machine.Item.Path, machine => Reader(new Controller(network, machine.Index)));
        readers[FieldActor.Path] = new FieldMemory(railway.Scheme).Recover;
        Dictionary<string, long> counts = [];
        foreach (var row in file.Rows())
        {
            Read(row, "entry");
            counts[row.Actor] = row.Number;
        }

        foreach (var snapshot in file.LatestSnapshots())
        {
            Read(snapshot, "snapshot");
            if (snapshot.Number > counts.GetValueOrDefault(snapshot.Actor))
            {
                throw file.Damaged($"entry {snapshot.Number} of {snapshot.Actor} is missing");
            }
        }

        void Read(JournalRow row, string what)
        {
            try
            {
                // The canonical form ignores case and spaces in names, and the journal does not.
                (readers.GetValueOrDefault(row.Actor) ?? throw OtherData($"The journal in {folder}", $"it has {row.Actor}, which is now missing or spelt differently"))(row.Entry);
            }
            catch (InvalidDataException error)
            {
                throw file.Damaged($"{what} {row.Number} of {row.Actor} does not fit the railway. {error.Message}");
            }
        }
    }

    /// <param name="stored">What a journal belongs to: see <see cref="Division.Binding"/>.</param>
    /// <exception cref="JournalException">It is not what is wanted.</exception>
    public static void CheckBinding(string journal, string railwayName, string stored, string wanted)
    {
        if (stored != wanted)
        {
            string[] parts = stored.Split('\n');
            throw parts[0] != wanted.Split('\n')[0] ? OtherData(journal, $"that of \"{railwayName}\" as it was then") : new JournalException(
                $"{journal} was written for {(parts is [_, var locations] ? locations.Replace(" ", ", ") : "the whole railway")}, and not for the locations that it is now to hold. Nothing has been changed.");
        }
    }

    private static Action<Entry> Reader(Controller controller) => entry => entry.AllFacts.ToList().ForEach(controller.Recover);

    private static JournalException OtherData(string journal, string which) =>
        new($"{journal} was written for other railway data: {which}. Nothing has been changed. Run it with that data, move it on with \"tappet amend\", or give another folder with --data.");
}
