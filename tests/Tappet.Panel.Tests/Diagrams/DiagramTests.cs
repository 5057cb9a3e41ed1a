using System.Xml.Linq;
using Tappet.Diagrams;
using Tappet.Layout;

namespace Tappet.Panel.Tests.Diagrams;

public sealed class DiagramTests
{
    /// <summary>Lit tracks are 8 wide, so any that are nearer than this look joined.</summary>
    private const double Touching = 8;

    public static TheoryData<string> All =>
        [.. Railways.BuiltIn, .. AwkwardLayouts.Layouts.Keys, .. AwkwardLayouts.Loops.Keys, "generated"];

    [Theory]
    [MemberData(nameof(All))]
    public void Everything_is_named_nothing_overlaps_and_only_neighbours_touch(string name)
    {
        var railway = Load(name);
        var diagrams = new DiagramLayout(railway).DrawAll().ToList();
        Assert.Empty(
            diagrams
                .SelectMany(diagram =>
                    Clashes(diagram)
                        .Concat(FalseJoints(diagram, railway))
                        .Select(fault => $"{diagram.Location.Id}: {fault}")
                )
                .Distinct()
                .ToList()
        );

        var scheme = railway.Scheme;
        Item[] named =
        [
            .. scheme.Signals.Select(signal => signal.Id),
            .. scheme.Indicators.Select(indicator => indicator.Id),
            .. scheme.Points.Select(points => points.Id),
            .. scheme.Crossings.Select(crossing => crossing.Id),
            .. scheme.Tracks.Where(track => track.Ways.Count == 1).Select(track => track.Id),
        ];
        Assert.Empty(
            named.Except(
                diagrams.SelectMany(diagram =>
                    diagram.Labels.Select(label => label.Item).Where(item => item?.Location == diagram.Location.Id)
                )
            )
        );
    }

    [Fact]
    public void The_checks_find_a_label_on_a_track_and_lines_that_cross_without_a_gap()
    {
        var railway = Load("flyover");
        var diagram = new DiagramLayout(railway).DrawAll().Single();
        var across = diagram.Strokes[0] with { Points = [new(300, 0), new(356, 2 * Sizes.Row)] };
        Assert.Contains(
            "track A touches track M",
            FalseJoints(diagram with { Strokes = [.. diagram.Strokes, across] }, railway)
        );
        Assert.Contains(
            "X is on track M",
            Clashes(diagram with { Labels = [new("X", new(300, Sizes.Row - 5, 10, 10), null)] })
        );
    }

    [Fact]
    public void Down_lines_are_above_up_lines_and_kilometrage_rises_to_the_right()
    {
        var yard = new DiagramLayout(Railways.Load("lithgow"))
            .DrawAll()
            .Single(diagram => diagram.Location.Id == "lithgow-yard")
            .Berths.ToDictionary(each => each.Key.Name, each => each.Value);
        Assert.Equal(yard["95.9A"].Y, yard["96.9A"].Y);
        Assert.Equal(yard["96.3A"].Y + Sizes.Row, yard["96.4A"].Y);
        string[] inOrder = ["96.4B", "96.4A", "96.7A", "96.9A"];
        Assert.Equal(inOrder, inOrder.OrderBy(track => yard[track].X));
    }

    [Fact]
    public void Hints_order_the_rows_and_are_no_part_of_the_data_that_a_journal_belongs_to()
    {
        string hinted = AwkwardLayouts.Layouts["flyover"];
        var one = Railways.Parse(hinted);
        var other = Railways.Parse(hinted.Replace("row = 2", "row = 0"));
        Assert.Equal(["A", "M", "C"], FromTheTop(one));
        Assert.Equal(["M", "A", "C"], FromTheTop(other));
        Assert.Equal(one.Canonical, other.Canonical);

        static IEnumerable<string> FromTheTop(Railway railway) =>
            new DiagramLayout(railway)
                .DrawAll()
                .Single()
                .Berths.Where(each => railway.Rows.ContainsKey(each.Key))
                .OrderBy(each => each.Value.Y)
                .Select(each => each.Key.Name);
    }

    [Fact]
    public async Task Export_draws_what_the_panel_does_and_keeps_names_as_text()
    {
        await using var running = await ServedRailway.StartAsync(ServedRailway.Loop);
        string file = Path.GetTempFileName();
        await File.WriteAllTextAsync(file, ServedRailway.Loop);
        var ran = await CliRun.TappetAsync("export", file, "--format", "svg");
        File.Delete(file);

        var sheet = XElement.Parse(ran.Out);
        var served = XElement.Parse(await running.Http.GetStringAsync("/panel/diagram?location=loop"));
        Assert.Equal(
            served.Elements().Select(each => $"{each}"),
            sheet.Elements().Single(each => each.Name.LocalName == "g").Elements().Select(each => $"{each}")
        );
        Assert.Contains("</text>=1+1", sheet.Descendants().Select(each => each.Value));
        Assert.DoesNotContain(sheet.Descendants(), each => each.Name.LocalName is "script" or "img");
    }

    private static Railway Load(string name) =>
        name == "generated" ? Railways.Parse(PassingLoops.Write(2))
        : (AwkwardLayouts.Layouts.GetValueOrDefault(name) ?? AwkwardLayouts.Loops.GetValueOrDefault(name)) is { } data
            ? Railways.Parse(data)
        : Railways.Load(name);

    private static IEnumerable<string> Clashes(Diagram diagram)
    {
        (string Name, Box Box)[] marks =
        [
            .. diagram.Labels.Select(label => (label.Text, label.Box)),
            .. diagram.Signals.Select(mark => ($"{mark.Signal.Id}", mark.Box)),
        ];
        foreach (var (index, (name, box)) in marks.Index())
        {
            var inner = box.Grown(-0.01, -0.01);
            string[] under =
            [
                .. marks[..index].Where(other => other.Box.Overlaps(inner)).Select(other => other.Name),
                .. diagram.Roads.Where(road => road.Box.Overlaps(inner)).Select(road => $"{road.Crossing}"),
                .. diagram
                    .Strokes.Where(stroke =>
                        Dots(stroke).Any(dot => inner.Grown(2, 2).Overlaps(new(dot.X, dot.Y, 0, 0)))
                    )
                    .Select(stroke => $"{stroke.Track}"),
            ];
            foreach (string other in under)
            {
                yield return $"{name} is on {other}";
            }
        }
    }

    /// <summary>
    /// Tracks must touch only where they meet, end to end. Any that meet must be no further apart than the gap at a
    /// crossing, or say so in a label.
    /// </summary>
    private static IEnumerable<string> FalseJoints(Diagram diagram, Railway railway)
    {
        var topology = new Topology(railway.Scheme.Tracks, railway.Scheme.Signals);
        var dots = diagram
            .Strokes.GroupBy(stroke => stroke.Track)
            .ToDictionary(strokes => strokes.Key, strokes => strokes.SelectMany(Dots).ToList());
        foreach (var (one, its) in dots)
        {
            foreach (var other in diagram.Strokes.GroupBy(stroke => stroke.Track).Where(strokes => strokes.Key != one))
            {
                var lines = other.SelectMany(stroke => stroke.Segments).ToList();
                var near = its.FindAll(dot => lines.Exists(line => line.DistanceTo(dot) < Touching));
                bool meet = topology.Joint(one, other.Key) is not null;
                if (near.Count > 0 && (!meet || near.Exists(dot => dot.DistanceTo(near[0]) > 2 * Touching)))
                {
                    yield return $"{one} touches {other.Key}";
                }
                else if (
                    meet
                    && !its.Exists(dot => lines.Exists(line => line.DistanceTo(dot) <= 2 * StrokeLayout.Bridge))
                    && !diagram.Labels.Any(label =>
                        label.Item is null && label.Text.Trim('<', '>', ' ') == other.Key.Name
                    )
                )
                {
                    yield return $"{one} does not reach {other.Key}";
                }
            }
        }
    }

    private static IEnumerable<Point> Dots(Stroke stroke) =>
        from segment in stroke.Segments
        let steps = 1 + (int)(segment.Length / 3)
        from step in Enumerable.Range(0, steps + 1)
        select segment.At((double)step / steps);
}
