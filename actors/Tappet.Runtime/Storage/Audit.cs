using Tappet.Layout;

namespace Tappet.Runtime;

/// <summary>Reads a whole journal as the actors would, so that whatever is wrong with it is found before anything is written.</summary>
internal static class Audit
{
    /// <exception cref="JournalException">It is damaged, or was written for other railway data.</exception>
    public static void Run(string folder, Railway railway, Network network)
    {
        using var file = JournalFile.Open(folder);
        file.CheckStructure();
        if (file.Canonical != railway.Canonical)
        {
            throw OtherData(folder, $"that of \"{file.RailwayName}\" as it was then");
        }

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
                (readers.GetValueOrDefault(row.Actor) ?? throw OtherData(folder, $"it has {row.Actor}, which is now missing or spelt differently"))(row.Entry);
            }
            catch (InvalidDataException error)
            {
                throw file.Damaged($"{what} {row.Number} of {row.Actor} does not fit the railway. {error.Message}");
            }
        }
    }

    private static Action<Entry> Reader(Controller controller) => entry => entry.AllFacts.ToList().ForEach(controller.Recover);

    private static JournalException OtherData(string folder, string which) =>
        new($"The journal in {folder} was written for other railway data: {which}. Nothing has been changed. Run it with that data, or give another folder with --data.");
}
