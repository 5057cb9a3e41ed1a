using Tappet.Layout;

namespace Tappet.Runtime;

/// <summary>
/// Reads a journal as the actors would, so that whatever is wrong with it is found before anything is written.
/// </summary>
internal static class JournalCheck
{
    /// <summary>
    /// Of a longer journal, only what the actors start from is read, so that starting takes no longer as it grows.
    /// </summary>
    public const int MostReadWhole = 20_000;

    /// <exception cref="JournalException">It is damaged, or was written for other railway data.</exception>
    public static void Run(string folder, Railway railway, Network network, string binding)
    {
        using var file = JournalFile.Open(folder);
        file.CheckLog();
        bool isShort = file.Written <= MostReadWhole;
        if (isShort)
        {
            file.CheckStructure();
        }

        CheckBinding($"The journal in {folder}", file.RailwayName, file.Canonical, binding);
        var readers = network.Machines.ToDictionary(
            machine => machine.Item.Path,
            machine => Reader(new Controller(network, machine.Index))
        );
        readers[FieldCore.JournalPath] = new FieldMemory(railway.Scheme).Recover;
        foreach (var row in isShort ? file.Rows() : [])
        {
            Read(row, "entry");
        }

        long found = 0;
        foreach (var (snapshot, since) in file.Actors().Select(file.Recovery))
        {
            if (snapshot is not null)
            {
                Read(snapshot, "snapshot");
            }

            since.ForEach(row => Read(row, "entry"));
            found += (snapshot?.Number ?? 0) + since.Count;
        }

        file.CheckCount(found);

        void Read(JournalRow row, string what)
        {
            // The canonical form ignores case and spaces in names, and the journal does not.
            if (!readers.TryGetValue(row.Actor, out var recover))
            {
                string which = $"it has {row.Actor}, which is now missing or spelt differently";
                throw OtherData($"The journal in {folder}", which);
            }

            try
            {
                recover(row.Entry);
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
        if (stored == wanted)
        {
            return;
        }

        string[] parts = stored.Split('\n');
        if (parts[0] != wanted.Split('\n')[0])
        {
            throw OtherData(journal, $"that of \"{railwayName}\" as it was then");
        }

        string held = parts is [_, var locations] ? locations.Replace(" ", ", ") : "the whole railway";
        throw new JournalException(
            $"{journal} was written for {held}, and not for the locations that it is now to hold. "
                + "Nothing has been changed."
        );
    }

    private static Action<Entry> Reader(Controller controller) =>
        entry => entry.AllFacts.ToList().ForEach(controller.Recover);

    private static JournalException OtherData(string journal, string which) =>
        new(
            $"{journal} was written for other railway data: {which}. Nothing has been changed. "
                + "Run it with that data, move it on with \"tappet amend\", or give another folder with --data."
        );
}
