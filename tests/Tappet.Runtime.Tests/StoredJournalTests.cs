namespace Tappet.Runtime.Tests;

/// <summary>
/// Stored/format-1 was written by "tappet run lithgow" in version 0.1.0. Never write it afresh:
/// if a change to the format, the rules or Lithgow's data fails this test, users' journals need a migration.
/// </summary>
public sealed class StoredJournalTests : IDisposable
{
    private readonly Scratch scratch = new();

    public StoredJournalTests() =>
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Stored", "format-1", JournalFile.Name), scratch.Journal);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Its_whole_register_is_read()
    {
        using var file = JournalFile.Open(scratch.Folder);
        var lines = Register.Lines(file.Rows()).ToList();

        Assert.Equal((728, 209), (lines.Count, lines.Count(line => line.Kind == "CommandGiven")));
        var field = file.HistoryOf(FieldCore.JournalPath);
        Assert.Equal(200, field.Count - field.Entries.Count + 1);
    }

    [Fact(Timeout = 120_000)]
    public async Task Its_locks_keys_authority_train_and_faults_are_as_they_were_left()
    {
        await using var live = await LiveLithgow.StartAsync(scratch);

        Assert.Equal(
            ["reverse", "reverse", "out", "failed", "in-force"],
            [
                live["lever", "12"],
                live["points", "12"],
                live["key", "F"],
                live["points", "10"],
                live
                    .Node.Indications.Picture()
                    .Items.First(each => each.Item.Kind == Kinds.Authority && each.State != Authority.States[0])
                    .State,
            ]
        );
        Assert.Equal(
            "occupied",
            live.Node.Indications.Picture()
                .Items.Single(each => each.Item is { Kind: Kinds.Track, Name: "93.8A" })
                .State
        );
        Assert.Equal(("T1", 200), (Assert.Single(live.Trains).Name, live.Trains[0].Length));
        Assert.Contains("lever 12 is reverse", string.Join(' ', (await live.TryAsync("reverse lever 10")).Reasons));
        Assert.Equal(CommandStatus.Refused, (await live.TryAsync("unblock signal 96.7")).Status);
        Assert.True((await live.TryAsync("reverse lever 12", "first-key")).IsRepeat);
    }
}
