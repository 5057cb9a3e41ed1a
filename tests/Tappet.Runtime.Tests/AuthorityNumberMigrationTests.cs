using System.IO.Compression;

namespace Tappet.Runtime.Tests;

public sealed class AuthorityNumberMigrationTests
{
    private const string Area = "lithgow-coal-stage/area/lithgow-coal-stage";

    [Theory]
    [InlineData("12 in area lithgow-coal-stage: toa for A in area X", "12: toa for A in area X")]
    [InlineData("1 IN Area Lithgow-Coal-Stage: toa for A", "1: toa for A")]
    [InlineData("TOA 3 in area lithgow-yard/jhr from lithgow-yard: toa for A", "TOA 3: toa for A")]
    [InlineData("4 in area: toa for A", "4: toa for A")]
    [InlineData("5: toa for A in area jhr", "5: toa for A in area jhr")]
    [InlineData("6 in areas north: toa for A", "6 in areas north: toa for A")]
    [InlineData("", "")]
    public void An_authority_gets_the_number_that_was_meant_and_keeps_the_rest(string stored, string migrated)
    {
        var block = new Fact(Docket.FactKind, "block 1 on section up", "Gang in area 2");
        var state = Entries.Of([new(Docket.FactKind, "authority lithgow-coal-stage 1", stored), block]);
        var actor = new MigratingActor(Area, state, Lithgow.Edition);

        new AuthorityNumberMigration().Apply(actor);

        Assert.Equal([migrated, block.Value], state.Facts.Select(fact => fact.Value));
        Assert.Equal(stored == migrated ? 0 : 1, actor.Notes.Count);
    }

    [Fact(Timeout = 120_000)]
    public async Task An_authority_whose_number_swallowed_its_area_in_a_released_journal_can_be_given_up()
    {
        using var scratch = Released();

        // Without the other authority 12, the first is free to take that number.
        scratch.Sql(
            "DELETE FROM journal WHERE ordering >= (SELECT min(ordering) FROM journal WHERE instr(message, 'B Baker'))"
        );
        scratch.Sql("UPDATE sqlite_sequence SET seq = (SELECT max(ordering) FROM journal)");
        await using var live = await LiveRailway.StartAsync(scratch, "lithgow", "lithgow-coal-stage");
        Assert.Equal("12", Assert.Single(live.Node.Indications.Picture().Notes).Key);

        await live.DoAsync("give up authority 12");

        Assert.Empty(live.Node.Indications.Picture().Notes);
    }

    [Fact(Timeout = 120_000)]
    public async Task One_whose_number_is_taken_keeps_its_own_and_the_upgrade_says_how_to_name_it()
    {
        using var scratch = Released();
        await using var live = await LiveRailway.StartAsync(scratch, "lithgow", "lithgow-coal-stage");
        const string Name = "authority \"12 in area lithgow-coal-stage\"";
        Assert.Contains(LiveRailway.ReadRegister(scratch), line =>
            line.Fact.Kind == "Upgraded" && line.Fact.Value.Contains(Name)
        );

        await live.DoAsync($"give up {Name}");

        Assert.Contains(
            "B Baker",
            Assert.Single(live.Node.Indications.Picture().Notes, note => note.Authority is not null).Text
        );
    }

    private static Scratch Released()
    {
        var scratch = new Scratch();
        using var packed = File.OpenRead(
            Path.Combine(AppContext.BaseDirectory, "Stored", "swallowed-area", "journal.db.gz")
        );
        using var unpacked = new GZipStream(packed, CompressionMode.Decompress);
        using var journal = File.Create(scratch.Journal);
        unpacked.CopyTo(journal);
        return scratch;
    }
}
