using Tappet.Embedding;

namespace Tappet.App.Tests.Cli;

public sealed class TableTests : IDisposable
{
    private const string Frame = """
        locations.junction {
          box.levers { 1 {}, 2 {}, 3 {}, 4 { locked-normal-while = "lever 3 reverse" } }
          tracks {
            A { from = 0m, to = 800m, up = boundary, down = B }
            B { from = 800m, to = 900m, up = A, down { points = 1, normal = C, reverse = D } }
            C { from = 900m, to = 2km, up = B, down = boundary }
            D { from = 900m, to = 2km, up = B, down = buffer }
          }
          points.1 { lever = 1 }
          signals {
            2 { on = A, facing = down, lever = 2 }
            3 { on = D, facing = up, lever = 3 }
            4 { on = C, facing = up, lever = 4 }
          }
        }
        """;

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task The_control_table_starts_with_the_promised_columns_and_quotes_what_needs_it()
    {
        string[] lines = (
            await CliRun.TappetAsync(
                "export",
                await work.StarterAsync("a.conf", "in-2", "\"in, 2\""),
                "--format",
                "control-table"
            )
        ).Out.Split('\n');

        Assert.StartsWith("route,entry,exit,points,tracks,conflicts,", lines[0]);
        Assert.StartsWith("\"in, 2\",H,Platform2,1 reverse,Throat; Platform2,in-1; out-1; out-2,", lines[2]);
    }

    [Fact]
    public async Task The_control_table_s_conflicts_are_the_pairs_that_the_interlocking_refuses()
    {
        string text = (await CliRun.TappetAsync("generate", "--loops", "1")).Out;
        var rows = Formats
            .Tables.ControlTable.Of(Layout.Railways.Parse(text))
            .Rows.Where(row => row[^1].Length > 0)
            .ToList();
        var design = RailwayDesign.Parse(text);
        foreach (
            var (one, other) in rows.SelectMany((one, index) => rows.Skip(index + 1).Select(other => (one, other)))
        )
        {
            var simulator = design.Simulate();
            Assert.Empty(simulator.Execute(one[^1]));
            simulator.Execute("wait 10s");
            Assert.Equal(
                (one[0], other[0], one[5].Split("; ").Contains(other[0])),
                (one[0], other[0], simulator.Execute(other[^1]).Count > 0)
            );
        }

        Assert.NotEmpty(rows);
    }

    [Fact]
    public async Task The_locking_table_has_stated_and_implied_locking()
    {
        string[] lines = (
            await CliRun.TappetAsync("export", work.Write("a.conf", Frame), "--format", "locking-table")
        ).Out.Split('\n');

        Assert.Equal(
            "box junction,2,route 2 to C; route 2 to D,1 (to D),1 (to C); 4 (to C); 3 (to D),1,,,,,",
            lines[2]
        );
        Assert.Equal("box junction,4,route 4 to A,,1; 2,,lever 3 reverse,,,,", lines[4]);
    }

    [Fact]
    public async Task A_printed_locking_table_has_a_part_for_each_frame()
    {
        string page = (await CliRun.TappetAsync("export", "lithgow", "--format", "locking-table-html")).Out;

        Assert.Contains("<h2>Locking table: box lithgow-yard</h2>\n<table>\n<thead><tr><th>lever</th>", page);
        Assert.Contains("<h2>Locking table: frame F</h2>", page);
    }

    [Fact]
    public async Task A_file_named_html_gets_a_page_with_its_text_escaped()
    {
        await CliRun.TappetAsync(
            "export",
            await work.StarterAsync("a.conf", "in-2", "\"<b>\""),
            "--format",
            "control-table",
            "-o",
            work["a.html"]
        );

        Assert.Contains("<tr><td>&lt;b&gt;</td><td>H</td>", await File.ReadAllTextAsync(work["a.html"]));
    }

    [Fact]
    public async Task A_report_of_an_unsafe_railway_has_the_counterexample_and_exits_1()
    {
        var ran = await CliRun.TappetAsync(
            "export",
            await work.StarterAsync("a.conf", "[Throat, Platform2]", "[Throat]"),
            "--format",
            "report"
        );

        Assert.Equal(1, ran.Exit);
        Assert.All(
            [
                "Violated:",
                "Counterexample to collision",
                "<svg",
                "Control table",
                "boundary-working",
                "tracks: lacks Platform2",
            ],
            part => Assert.Contains(part, ran.Out)
        );
    }

    [Fact]
    public async Task Check_lists_a_route_that_is_derived_and_not_written()
    {
        var ran = await CliRun.TappetAsync("check", await work.StarterAsync("a.conf", "in-2", "# in-2"), "--json");

        Assert.Equal(
            "H to Platform2",
            ran.Json.GetProperty("routeDifferences").EnumerateArray().Single().GetProperty("route").GetString()
        );
    }

    [Theory]
    [InlineData("# Leave", "# Omit", 0, "No changes")]
    [InlineData("in-2", "renamed", 1, "~ route in-2: route in-2 becomes renamed\n1 change.")]
    [InlineData("in-2", "# in-2", 1, "- route in-2: entry H, exit Platform2")]
    [InlineData("[Throat, Platform2]", "[Throat]", 1, "tracks loses Platform2")]
    [InlineData(
        "points.1 {}",
        "points.1 { self-normalising = yes }",
        1,
        "+ data locations.terminus.points.1.self-normalising: yes"
    )]
    [InlineData("invariants.one", "# invariants.one", 1, "- invariant one-departure-at-a-time")]
    public async Task Diff_says_what_changed(string old, string now, int exit, string said)
    {
        var ran = await CliRun.TappetAsync(
            "diff",
            await work.StarterAsync("old.conf"),
            await work.StarterAsync("new.conf", old, now)
        );

        Assert.Equal(exit, ran.Exit);
        Assert.Contains(said, ran.Out);
    }

    [Fact]
    public async Task Diff_shows_lever_locking()
    {
        var ran = await CliRun.TappetAsync(
            "diff",
            work.Write("old.conf", Frame),
            work.Write("new.conf", Frame.Replace("lever 3 reverse", "lever 3 reverse or lever 2 reverse"))
        );

        Assert.Equal("~ lever 4 of box junction: locked-normal-while gains lever 2 reverse\n1 change.\n", ran.Out);
    }

    [Fact]
    public async Task A_conflict_with_no_such_route_is_a_fault()
    {
        var ran = await CliRun.TappetAsync(
            "check",
            await work.StarterAsync("a.conf", "in-2 {", "in-2 { conflicts = [out-11],")
        );

        Assert.Equal(2, ran.Exit);
        Assert.Contains("there is no written route \"out-11\". Did you mean \"out-1\"?", ran.Error);
    }
}
