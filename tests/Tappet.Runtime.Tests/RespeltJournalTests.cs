using Tappet.Layout;
using Tappet.Layout.Text;

namespace Tappet.Runtime.Tests;

/// <summary>Opens journals, with locks held and handshakes half done, with data that is spelt in another way.</summary>
public sealed class RespeltJournalTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Released => [.. ReleasedJournal.All.Select(journal => journal.Railway)];

    public void Dispose() => scratch.Dispose();

    /// <summary>The journal is of format 1 when it is first respelt, and of format 2 after that.</summary>
    [Theory(Timeout = 600_000)]
    [MemberData(nameof(Released))]
    [Slow]
    public async Task Every_lock_is_held_under_the_new_spelling_and_after_respelling_back(string name)
    {
        var journal = ReleasedJournal.Of(name);
        journal.UnpackInto(scratch);
        var original = Edition.Of(Railways.Load(name));
        var respelt = Edition.Of(new RailwayRewriter(original.Railway).Rewrite(RailwayRewriter.Changes.All));
        var stored = Stored(original);

        foreach (var edition in (Edition[])[respelt, original, respelt])
        {
            DataFolder.Open(scratch.Folder, edition).Dispose();
            Assert.Equal(stored, Stored(edition));
        }

        foreach (var edition in (Edition[])[respelt, original, original])
        {
            string location = new Respelling(edition).Location(journal.Travelled.Location);
            await using var live = new RunningEdition(scratch, edition, location);
            await live.Node.StartAsync();
            await live.PassAsync(5);

            var shown = live.Describe((_, _) => true).Select(Spelling.Key).ToHashSet();
            Assert.All(journal.ReadLines("shown.txt"), line => Assert.Contains(Spelling.Key(line), shown));
            Assert.Contains(Spelling.Key($"{journal.Setting.Item.Path} is set"), shown);
            Assert.Contains("authority", await live.RefuseAsync(journal.LiftProtection));
            Assert.Contains(
                Spelling.Key(journal.Travelled.Item.Name),
                Spelling.Key(await live.RefuseAsync(journal.Conflict))
            );
            Assert.Empty(live.Incidents);
        }
    }

    [Fact]
    public void A_train_that_is_being_handed_to_another_node_is_respelt()
    {
        string line = PassingLoops.Write(2);
        var before = Edition.Of(Railways.Parse(line), ["loop-1"]);
        var after = Edition.Of(Railways.Parse(line.Replace("loop-", "\"Loop -\"")), ["Loop -1"]);
        var train = new TrainPosition { Name = "T1", Passages = { new Passage { Track = "loop-1/track/1ST" } } };
        var borders = new Borders
        {
            Leaving =
            {
                new BorderTrain { Neighbour = "loop-2", Train = train },
            },
        };
        DataFolder.Open(scratch.Folder, before).Dispose();
        using (var connection = scratch.Connect())
        {
            JournalRow row = new(FieldCore.JournalPath, 1, new() { Incarnation = 1, Borders = borders });
            JournalWriter.Append(connection, [row], DateTimeOffset.UnixEpoch);
        }

        DataFolder.Open(scratch.Folder, after).Dispose();

        using var file = JournalFile.Open(scratch.Folder);
        var leaving = Assert.Single(file.HistoryOf(FieldCore.JournalPath).Entries[^1].Borders.Leaving);
        Assert.Equal(("Loop -2", "Loop -1/track/1ST"), (leaving.Neighbour, leaving.Train.Passages[0].Track));
    }

    /// <summary>Every fact and train that the actors would start from, whatever their spelling.</summary>
    private List<string> Stored(Edition edition)
    {
        using var journal = new StoredJournal(scratch.Folder);
        var lines = journal
            .States(edition)
            .SelectMany(actor =>
                actor
                    .Value.AllFacts.Select(fact => $"{actor.Key} {fact}")
                    .Concat(actor.Value.Trains.Select(train => $"{train}"))
            );
        return [.. lines.Select(Spelling.Key).Order(StringComparer.Ordinal)];
    }

    private sealed class RunningEdition(Scratch scratch, Edition edition, string location)
        : LiveRailway(scratch, edition.Railway, edition.Interlocking, location);
}
