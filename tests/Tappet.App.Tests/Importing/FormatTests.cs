using Tappet.Layout;
using static Tappet.App.Tests.Importing.ImportSamples;

namespace Tappet.App.Tests.Importing;

public class FormatTests
{
    [Fact]
    public void RobustRailS_routes_keep_their_names_and_get_their_tracks_in_running_order()
    {
        var imported = Import(RobustRails);

        Assert.Equal(
            ["p, main, p normal", "p, w.1, p reverse", "main"],
            new[] { "Ærø", "out", "back" }.Select(name => imported.Route(name).Locks())
        );
        Assert.Equal(3, imported.Railway.Scheme.Routes.Count);
        Assert.Equal(["c", "d", "g"], imported.Noted("are limits"));
        Assert.Equal(Side.Up, imported.Railway.Scheme.Signals.Single(signal => signal.Id.Name == "a").At.Side);
    }

    [Fact]
    public void A_protecting_signal_is_a_conflict_and_one_that_the_file_lacks_is_pointed_out()
    {
        var imported = Import(RobustRails);

        Assert.Equal([imported.Route("out").Id], imported.Route("back").Conflicts);
        Assert.Equal(["back with Ærø"], imported.Noted("does not list as conflicting"));
    }

    [Theory]
    [InlineData("""<condition type="point" ref="p" val="plus"/>""", "", "p, main")]
    [InlineData("""val="plus"/>""", """val="minus"/>""", "p, main, p reverse")]
    [InlineData("""ref="main"/><condition type="trackvacancy" ref="p"/>""", """ref="main"/>""", "main, p normal")]
    public void A_wrong_route_is_not_repaired(string old, string now, string locks) =>
        Assert.Equal(locks, Import(RobustRails.Edited(old, now)).Route("Ærø").Locks());

    [Fact]
    public void Derived_routes_take_the_place_of_the_published_ones()
    {
        var routes = Import(RobustRails, derivesRoutes: true).Railway.Scheme.Routes;

        Assert.Equal(
            ["a to d", "a to side", "b to g", "c to g", "d to e", "f to c", "g to w.2"],
            routes.Select(route => route.Title).Order()
        );
    }

    [Theory]
    [InlineData("double_slip_switch", "A1_B2", 4, "X, b2, Xa normal, Xb reverse")]
    [InlineData("single_slip_switch", "A1_B2", 3, "X, b2, X reverse")]
    [InlineData("single_slip_switch", "STATIC", 3, "X, b2, X normal")]
    public void RailJSON_slips_keep_their_published_position_right_or_wrong(
        string type,
        string group,
        int ways,
        string locks
    )
    {
        var imported = Import(RailJson(type, group));

        Assert.Equal(locks, imported.Route("da1->end").Locks());
        Assert.Equal(ways, imported.Railway.Scheme.Tracks.Single(track => track.Id.Name == "X").Ways.Count);
    }

    [Fact]
    public void A_diamond_is_one_track_with_no_way_from_one_line_to_the_other()
    {
        var text = RailJson("crossing", "STATIC");

        Assert.Contains("route \"da1->end\" has no path", Refusal(text));
        Assert.Equal("X, b1", Import(text, derivesRoutes: true).Route("S to b1").Locks());
    }

    [Fact]
    public void A_route_from_a_buffer_stop_gets_a_signal_and_a_block_signal_is_listed_as_left_out()
    {
        var imported = Import(RailJson("double_slip_switch", "A1_B2"));

        Assert.Equal(
            ("start", "a1.2", "S"),
            imported.Route("start->da1") is var route ? (route.Signal.Name, route.Locks(), route.Exit.Name) : default
        );
        Assert.Equal(["start"], imported.Noted("starts or ends without one"));
        Assert.Equal(["block"], imported.Noted("part way along"));
    }

    [Fact]
    public void A_switch_type_of_the_file_s_own_is_understood()
    {
        const string Type = """
            "extended_switch_types": [{"id": "three", "groups": {"L": [{"src": "A1", "dst": "A2"}], "M": [{"src": "A1", "dst": "B1"}], "R": [{"src": "A1", "dst": "B2"}]}}], "switches"
            """;

        Assert.Equal(
            "X, b2, Xa reverse",
            Import(RailJson("three", "R").Edited("\"switches\"", Type)).Route("da1->end").Locks()
        );
    }

    [Fact]
    public void An_early_RailJSON_link_joins_two_lines()
    {
        const string Link = """
            "track_section_links": [{"id": "L", "src": {"track": "b1", "endpoint": "END"}, "dst": {"track": "a2", "endpoint": "BEGIN"}}], "switches"
            """;
        var tracks = Import(RailJson("double_slip_switch", "A1_B2").Edited("\"switches\"", Link)).Railway.Scheme.Tracks;

        Assert.DoesNotContain(tracks.SelectMany(track => track.Ends), end => end.IsBoundary);
    }

    [Fact]
    public void RailML_gives_sections_derailers_crossings_and_overlaps()
    {
        var imported = Import(RailMl);
        var scheme = imported.Railway.Scheme;

        Assert.Equal("Throat, Siding, P reverse, x reverse", imported.Route("on").Locks());
        Assert.Equal(["on"], imported.Noted("only facing points"));
        Assert.Equal("Throat", imported.Route("in").Overlap.Tracks.Single().Name);
        Assert.Equal(
            ("road", 1200),
            (imported.Route("in").Crossings.Single().Crossing.Name, scheme.Crossings.Single().Kilometrage)
        );
        Assert.Equal(TimeSpan.FromSeconds(6), scheme.Points.Single(points => points.Id.Name == "P").ThrowTime);
        Assert.Equal(["platform (1)"], imported.Noted("Other elements"));
        Assert.Single(scheme.Tracks.SelectMany(track => track.Ends), end => end.IsBoundary);
    }

    [Fact]
    public void RailML_3_1_nests_its_lists_differently_and_gives_the_same_railway()
    {
        var older = RailMl
            .Replace("3.2", "3.1")
            .Edited("<assetsForInterlockings><assetsForInterlocking ", "<assetsForIL ")
            .Edited("</assetsForInterlocking></assetsForInterlockings>", "</assetsForIL>");

        Assert.Equal(Import(RailMl).Railway.Canonical, Import(older).Railway.Canonical);
    }

    [Fact]
    public void A_railML_double_slip_without_parts_is_two_sets_of_points()
    {
        const string Slip = """
            <switchIS id="K" type="doubleSwitchCrossing">
              <straightBranch netRelationRef="a1c0"/><straightBranch netRelationRef="b1d0"/><turningBranch netRelationRef="a1d0"/><turningBranch netRelationRef="b1c0"/>
            </switchIS>
            """;
        var imported = Import(Topology(Slip, "a1 c0", "a1 d0", "b1 c0", "b1 d0"));

        Assert.Equal(
            ["K, c, Ka normal, Kb normal", "K, d, Ka reverse, Kb normal"],
            imported.Railway.Scheme.Routes.Select(route => route.Locks())
        );
        Assert.Contains(imported.Notes, note => note.Text.Contains("no train detection"));
    }

    [Fact]
    public void A_railML_diamond_puts_both_lines_in_one_track()
    {
        var imported = Import(
            Topology(
                "<crossing id='D'><straightBranch netRelationRef='a1c0'/><straightBranch netRelationRef='b1d0'/></crossing>",
                "a1 c0",
                "b1 d0"
            )
        );

        Assert.Equal(2, imported.Railway.Scheme.Tracks.Single(track => track.Id.Name == "D").Ways.Count);
        Assert.Empty(imported.Railway.Scheme.Points);
    }

    [Theory]
    [InlineData(1, "a1 b0", "a1 b1")]
    [InlineData(0, "a1 b0", "a1 c0", "b1 d0", "c1 d0")]
    [InlineData(1, "a1 b0", "a1 c0", "b1 d0", "e1 d0", "c1 f0", "e0 f0")]
    [InlineData(0, "a1 b0", "b1 a0")]
    public void Balloons_loops_and_ovals_are_divided_until_no_tracks_meet_twice(
        int reversals,
        params string[] relations
    )
    {
        var scheme = Import(
            Topology("", relations)
                .Edited(
                    "</signalsIS>",
                    "<signalIS id='T'><spotLocation netElementRef='b' pos='400' applicationDirection='normal'/></signalIS></signalsIS>"
                )
        ).Railway.Scheme;
        var topology = new Topology(scheme.Tracks, scheme.Signals);

        Assert.Equal(
            2 * reversals,
            scheme.Tracks.SelectMany(track => track.Ends).Count(end => topology.Beyond(end)?.Side == end.Side)
        );
        Assert.Contains(scheme.Routes, route => route.Title == "S to T");
    }

    [Fact]
    public void Names_that_clash_or_cannot_be_written_are_changed_and_listed()
    {
        var imported = Import(
            RailMl.Edited("name=\"B\"", "name=\" a\"").Edited("name=\"P\"", "name=\"${P} &quot;1\\\"")
        );

        Assert.Equal(
            ["points \"${P} \"1\\\" is \"${P} _1\\\"", "signal \"A\" is \"A sa\""],
            imported.Noted("not unique")
        );
    }
}
