using System.Data.Common;

namespace Tappet.Runtime;

/// <summary>
/// Reads a journal as an edition's actors would, so that whatever is wrong is found before anything is written, and
/// works out what must be added for them to start from it. An upgrade only adds entries, each of which restates one
/// actor, so the register stays whole. They are written in one transaction, so it can be killed at any point.
/// </summary>
internal sealed class JournalUpgrade
{
    private readonly IJournalContents journal;
    private readonly JournalHeader header;
    private readonly Edition edition;
    private readonly Migration[] migrations;
    private readonly bool isAsWritten;
    private readonly Lazy<Respelling> respelling;
    private readonly Dictionary<string, Machine> machines;
    private readonly Dictionary<string, long> counts = [];
    private readonly Dictionary<string, Func<Entry>> states = [];
    private readonly Dictionary<string, Entry> additions = [];
    private readonly List<string> notes = [];

    /// <param name="migrations">Null is all that there are.</param>
    /// <exception cref="JournalException">
    /// It is damaged, is another's, or holds what this version does not know.
    /// </exception>
    public JournalUpgrade(IJournalContents journal, Edition edition, IReadOnlyList<Migration>? migrations = null)
    {
        this.journal = journal;
        this.edition = edition;
        header = journal.Header;
        journal.CheckBelongsTo(edition);
        this.migrations = [.. (migrations ?? Migration.All).Where(migration => migration.To > header.Rules)];
        isAsWritten = this.migrations.Length == 0 && header.IsExactly(edition);
        respelling = new(() => new(edition));
        machines = edition.Interlocking.Network.Machines.ToDictionary(machine => machine.Item.Path);
        foreach (var history in journal.Histories())
        {
            counts[history.Actor] = history.Count;
            if (!ActorState.IsRetired(history.Entries))
            {
                Carry(history.Actor, [.. Entries.SinceRestated(history.Entries)]);
            }
        }

        if (!header.IsOfThisVersion)
        {
            notes.Insert(
                0,
                $"Upgraded from format {header.Format} and version {header.Rules} of the rules to format {JournalHeader.CurrentFormat} and version {RulesVersion.Current}."
            );
        }
        else if (additions.Count > 0 || header.Binding != edition.Binding)
        {
            notes.Add(
                "The railway's data is spelt differently and means the same, so the journal has taken the new spelling."
            );
        }
    }

    /// <summary>All that each actor has stored, as this version and this edition have it.</summary>
    public IReadOnlyDictionary<string, Entry> States =>
        field ??= states.ToDictionary(each => each.Key, each => each.Value());

    /// <summary>What it does, in whole sentences. There are none if it only keeps the railway's latest text.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>How many entries the journal had when it was read.</summary>
    public long EntryCount => counts.Values.Sum();

    public bool IsNeeded => additions.Count > 0 || !header.IsExactly(edition);

    /// <summary>
    /// Does it, all at once or not at all. Nothing may have been written to the journal since it was read.
    /// </summary>
    /// <exception cref="JournalException">It could not be done.</exception>
    public void Write(DbConnection connection, DateTimeOffset now)
    {
        var entries = additions.ToDictionary(each => each.Key, each => each.Value.Clone());
        if (notes.Count > 0)
        {
            entries.TryAdd(FieldCore.JournalPath, new());
            entries[FieldCore.JournalPath].UpgradeNotes.AddRange(notes);
        }

        var rows = entries.Select(each => new JournalRow(each.Key, counts.GetValueOrDefault(each.Key) + 1, each.Value));
        JournalWriter.Transact(connection, "upgraded", () =>
        {
            JournalWriter.AddColumns(connection, header.Format);
            JournalWriter.SetHeader(connection, edition);
            JournalWriter.Append(connection, rows, now);
        });
    }

    /// <summary>An actor finds each fact's variable by its subject, and would pass over its kind.</summary>
    private static string? UnknownKind(Machine machine, List<Entry> entries)
    {
        HashSet<string> kinds = [Docket.FactKind];
        foreach (var variable in machine.Stored)
        {
            kinds.Add(variable.Fact);
        }

        var unknown = entries.SelectMany(entry => entry.Facts).FirstOrDefault(fact => !kinds.Contains(fact.Kind));
        return unknown is null ? null : $"The journal has a fact of kind {unknown.Kind} for {machine.Item.Path}.";
    }

    private void Carry(string path, List<Entry> entries)
    {
        // This is every actor at an ordinary start, which has no use for their states.
        if (isAsWritten && Misfit(path, entries) is null)
        {
            AddState(path, () => ActorState.Of(entries));
            return;
        }

        var stored = ActorState.Of(entries);
        var migrating = new MigratingActor(path, stored.Clone(), edition);
        Array.ForEach(migrations, migration => migration.Apply(migrating));
        notes.AddRange(migrating.Notes);
        string actor = respelling.Value.Actor(path);
        if (migrating.IsRetired || actor != path)
        {
            additions.TryAdd(path, new() { Restates = true });
        }

        if (migrating.IsRetired)
        {
            return;
        }

        bool fitsAsItIs = actor == path && Misfit(actor, entries) is null;
        var state = respelling.Value.Of(actor, migrating.State);
        AddState(actor, () => state);
        if (fitsAsItIs && state.Equals(stored))
        {
            return;
        }

        // A fact that a later one has replaced is no concern of a migration's. With none, nothing accounts for it.
        var accountedFor =
            migrations.Length > 0 ? [state] : entries.ConvertAll(entry => respelling.Value.Of(actor, entry));
        if (Misfit(actor, accountedFor) is { } problem)
        {
            throw Unknown(problem);
        }

        additions[actor] = state.Clone();
        additions[actor].Restates = true;
    }

    private void AddState(string actor, Func<Entry> state)
    {
        if (!states.TryAdd(actor, state))
        {
            throw journal.OtherData($"it has more than one actor that could be {actor}");
        }
    }

    /// <summary>Why an actor could not start from these entries, in whole sentences, or null if it could.</summary>
    private string? Misfit(string actor, List<Entry> entries)
    {
        try
        {
            if (actor == FieldCore.JournalPath)
            {
                entries.ForEach(new FieldMemory(edition.Railway.Scheme).Recover);
            }
            else if (machines.TryGetValue(actor, out var machine))
            {
                new EquipmentCore(new Controller(edition.Interlocking.Network, machine.Index)).Recover(entries);
                return UnknownKind(machine, entries);
            }
            else
            {
                return $"The journal has an actor {actor}, which this railway does not.";
            }

            return null;
        }
        catch (InvalidDataException error)
        {
            return error.Message;
        }
    }

    private JournalException Unknown(string problem) =>
        new(
            $"{journal.Description} is sound, but holds a fact that this version of Tappet does not know. {problem} "
                + "Nothing has been changed. If a newer version wrote it, use that."
        );
}
