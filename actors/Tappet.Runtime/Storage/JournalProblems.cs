namespace Tappet.Runtime;

/// <summary>Words the reasons for which a sound journal is not opened, and decodes entries in those words.</summary>
internal static class JournalProblems
{
    private const string Untouched = "Nothing has been changed.";

    public static JournalException Newer(this IJournalContents journal, string how) =>
        new($"{journal.Description} was written by a newer version of Tappet: {how}. {Untouched} Use that version.");

    /// <summary>
    /// Reads all that the actors would start from, for a command that has no other need of snapshots.
    /// </summary>
    /// <exception cref="JournalException">Some of it is damaged, or a newer version wrote it.</exception>
    public static void CheckHistories(this IJournalContents journal) => _ = journal.Histories().Count();

    /// <exception cref="JournalException">It is for other data, or for other locations.</exception>
    public static void CheckBelongsTo(this IJournalContents journal, Edition edition)
    {
        var header = journal.Header;
        if (!header.IsOf(edition.Railway))
        {
            throw journal.OtherData($"that of \"{header.RailwayName}\" as it was then");
        }

        if (!header.HoldsLocationsOf(edition))
        {
            string held = header.Part?.Replace(" ", ", ") ?? "the whole railway";
            throw new JournalException(
                $"{journal.Description} was written for {held}, and not for the locations that it is now to hold. {Untouched}"
            );
        }
    }

    public static JournalException OtherData(this IJournalContents journal, string which) =>
        new(
            $"{journal.Description} was written for other railway data: {which}. {Untouched} "
                + "Run it with that data, move it on with \"tappet amend\", or give another folder with --data."
        );

    /// <param name="what">What to call it, such as "entry 3 of field".</param>
    public static Entry Decode(this IJournalContents journal, string what, byte[] bytes, string manifest)
    {
        try
        {
            return Entries.Decode(bytes, manifest);
        }
        catch (InvalidDataException error)
        {
            throw journal.Damaged($"{what} cannot be read, because {error.Message}");
        }
        catch (UnknownEntryException error)
        {
            throw journal.Newer($"{what} {error.Message}");
        }
    }
}
