using System.Collections;
using Tappet.Layout;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>Reads a node's settings for the edition of a built-in railway that its journal was begun with.</summary>
internal static class JournalSettings
{
    /// <param name="advise">Is told how to move on, if that is an earlier edition.</param>
    /// <inheritdoc cref="SettingsReader.Read"/>
    public static NodeSettings Read(string file, IDictionary environment, Action<string> advise)
    {
        Railway? named = null;
        NodeSettings settings;
        try
        {
            settings = SettingsReader.Read(file, environment, railway => named = railway);
        }
        catch (BadInputException)
        {
            // They may be faulty only for the new data, by leaving out a location that it has added.
            if (named is null || ForReleased(file, environment, named) is not { } earlier)
            {
                throw;
            }

            settings = earlier;
        }

        using var journal = new StoredJournal(settings);
        if (named is null || journal.EarlierEdition(named) is not { } edition)
        {
            return settings;
        }

        advise(JournalRailway.Advice(edition, file));
        return SettingsReader.Read(file, environment, _ => edition);
    }

    private static NodeSettings? ForReleased(string file, IDictionary environment, Railway named)
    {
        foreach (var released in named.Source.BuiltIn is { } name ? ReleasedRailways.EditionsOf(name) : [])
        {
            try
            {
                var settings = SettingsReader.Read(file, environment, _ => released);
                using var journal = new StoredJournal(settings);
                if (journal.EarlierEdition(named)?.Canonical == released.Canonical)
                {
                    return settings;
                }
            }
            catch (BadInputException)
            {
                // They are not for this edition either.
            }
        }

        return null;
    }
}
