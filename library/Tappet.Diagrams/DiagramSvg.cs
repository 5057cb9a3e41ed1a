using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Tappet.Layout;

namespace Tappet.Diagrams;

/// <summary>
/// Writes diagrams as SVG. Each piece of equipment is a group whose <c>data-item</c> is its path,
/// and <see cref="Style"/> draws it according to the <c>data-state</c> that a page gives it.
/// </summary>
internal static class DiagramSvg
{
    private const double TitleHeight = 34;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static string Style { get; } =
        new StreamReader(typeof(DiagramSvg).Assembly.GetManifestResourceStream("diagram.css")!).ReadToEnd();

    /// <summary>One diagram, for a page that has the <see cref="Style"/>.</summary>
    public static XElement Of(Diagram diagram)
    {
        var (left, top, width, height) = diagram.Bounds;
        return Element(
            "svg",
            [("class", "diagram"), ("viewBox", Numbers(left, top, width, height))],
            Contents(diagram)
        );
    }

    /// <summary>A file that needs nothing else, with every location one below another and no state shown.</summary>
    public static string Sheet(Railway railway)
    {
        var top = 0.0;
        var width = Sizes.WidthOf(railway.Name) + 300;
        List<XElement> parts = [];
        foreach (var diagram in new DiagramLayout(railway).DrawAll())
        {
            string title = Legal(diagram.Location.Name);
            string shift = Numbers(-diagram.Bounds.Left, top + TitleHeight - diagram.Bounds.Top);
            parts.Add(Element("text", [("class", "heading"), ("x", "8"), ("y", Numbers(top + 24))], title));
            parts.Add(Element("g", [("transform", $"translate({shift})")], Contents(diagram)));
            top = top + TitleHeight + diagram.Bounds.Height;
            width = Math.Max(width, diagram.Bounds.Width);
        }

        double height = top + TitleHeight;
        string caption = Legal($"{railway.Name}. Not to scale. Down is to the right.");
        var sheet = Element(
            "svg",
            [
                ("class", "diagram sheet"),
                ("viewBox", Numbers(0, 0, width, height)),
                ("width", Numbers(width)),
                ("height", Numbers(height)),
            ],
            Element("title", [], Legal(railway.Name)),
            Element("style", [], Style),
            Rectangle("ground", new(0, 0, width, height)),
            parts,
            Element("text", [("x", "8"), ("y", Numbers(top + 20))], caption)
        );
        return sheet + "\n";
    }

    private static IEnumerable<XElement> Contents(Diagram diagram)
    {
        var labels = diagram.Labels.ToLookup(label => label.Item);
        var crossings = diagram.Roads.GroupBy(road => road.Crossing);
        var tracks = diagram.Strokes.GroupBy(stroke => stroke.Track);
        var points = labels.Where(group => group.Key?.Kind == Kinds.Points);
        return
        [
            .. crossings.Select(roads => CrossingGroup(roads, labels[roads.Key])),
            .. tracks.Select(strokes => TrackGroup(strokes, diagram.Berths[strokes.Key], labels[strokes.Key])),
            .. diagram.Ends.Select(End),
            .. points.Select(names => PointsGroup(names.Key!, names)),
            .. diagram.Signals.Select(mark => SignalGroup(mark, labels[mark.Signal.Id])),
            .. labels[null].Select(Text),
        ];
    }

    private static XElement CrossingGroup(IGrouping<Item, RoadMark> roads, IEnumerable<Label> labels) =>
        Group(roads.Key, [], roads.Select(road => Road(road.Box)), labels.Select(Text));

    private static XElement TrackGroup(IGrouping<Item, Stroke> strokes, Point berth, IEnumerable<Label> labels)
    {
        var halo = Path("halo", string.Join(' ', strokes.Select(stroke => Through(stroke.Points))));
        return Group(
            strokes.Key,
            [("data-berth", Numbers(berth.X, berth.Y))],
            halo,
            strokes.Select(Rail),
            labels.Select(Text)
        );
    }

    private static XElement PointsGroup(Item points, IEnumerable<Label> labels) =>
        Group(points, [], labels.Select(label => Halo(label.Box)), labels.Select(Text));

    private static XElement SignalGroup(SignalMark mark, IEnumerable<Label> labels)
    {
        string type = mark.Signal.Kind.ToString().ToLowerInvariant();
        var halo = Halo(Box.Around([mark.Box, .. labels.Select(label => label.Box)]));
        return Group(mark.Signal.Id, [("data-type", type)], halo, Symbol(mark), labels.Select(Text));
    }

    private static XElement Group(Item item, (string, string?)[] attributes, params object[] contents) =>
        Element(
            "g",
            [("data-item", item.Path), ("data-kind", item.Kind), .. attributes],
            Element("title", [], Legal($"{item}")),
            contents
        );

    /// <summary>Names cannot hold a line break, so that is what separates the points in a list.</summary>
    private static XElement Rail(Stroke stroke)
    {
        string PointsLying(Lie lie) =>
            string.Join('\n', stroke.Needs.Where(need => need.Lie == lie).Select(need => need.Points.Path));
        var needs = Enum.GetValues<Lie>().Select(lie => ($"data-{lie.Word()}", PointsLying(lie)));
        return Element(
            "path",
            [
                ("class", "rail"),
                ("d", Through(stroke.Points)),
                .. needs,
                ("data-blade", stroke.Blade?.Points.Path),
                ("data-lie", stroke.Blade?.Lie.Word()),
            ]
        );
    }

    private static XElement End(EndMark end) =>
        end.IsBuffer
            ? Path("buffer", $"M{Numbers(end.At.X, end.At.Y - 6)}v12")
            : Path(
                "onward",
                $"M{Numbers(end.At.X, end.At.Y - 5)}l{Numbers(end.IsRight ? 6 : -6, 5, end.IsRight ? -6 : 6, 5)}z"
            );

    private static XElement[] Road(Box box)
    {
        string Cross(double top) => $"M{Numbers(box.Centre.X - 4, top)}l8 8m0 -8l-8 8";
        string kerbs =
            $"M{Numbers(box.Left, box.Top)}v{Numbers(box.Height)}m{Numbers(box.Width, 0)}v{Numbers(-box.Height)}";
        string lights = Cross(box.Top + 3) + Cross(box.Bottom - 11);
        string booms =
            $"M{Numbers(box.Left - 2, box.Centre.Y - 8)}h{Numbers(box.Width + 4)}m0 16h{Numbers(-box.Width - 4)}";
        return [Halo(box), Rectangle("road", box), Path("kerb", kerbs), Path("lights", lights), Path("booms", booms)];
    }

    /// <summary>
    /// It is drawn facing right, and turned about its head to face left. The bar in the head shows the aspect as a
    /// semaphore arm would.
    /// </summary>
    private static XElement Symbol(SignalMark mark)
    {
        string centre = Numbers(mark.FacesRight ? mark.Box.Right - 7 : mark.Box.Left + 7, mark.Box.Centre.Y);
        string turn = mark.FacesRight ? "" : " rotate(180)";
        var head = mark.Signal.Kind switch
        {
            SignalKind.Limit => Path("sign", "M-5 -6H3V6H-5z"),
            SignalKind.Shunt => Path("head", "M-5.5 -5.5h11v11h-11z"),
            _ => Element("circle", [("class", "head"), ("r", "6.5")]),
        };
        var arm = mark.Signal.Kind == SignalKind.Limit ? null : Path("arm", "M-4 0H4");
        return Element("g", [("transform", $"translate({centre}){turn}")], Path("post", "M-13 10V0H-5"), head, arm);
    }

    private static XElement Text(Label label) =>
        Element(
            "text",
            [
                ("class", label.Item is null ? "note" : "name"),
                ("x", Numbers(label.Box.Left)),
                ("y", Numbers(label.Box.Bottom - 2.5)),
                ("data-leads", label.Leads),
            ],
            Legal(label.Text)
        );

    private static XElement Halo(Box box) => Rectangle("halo", box.Grown(2, 1.5));

    private static XElement Rectangle(string style, Box box) =>
        Element(
            "rect",
            [
                ("class", style),
                ("x", Numbers(box.Left)),
                ("y", Numbers(box.Top)),
                ("width", Numbers(box.Width)),
                ("height", Numbers(box.Height)),
            ]
        );

    private static XElement Path(string style, string course) => Element("path", [("class", style), ("d", course)]);

    private static string Through(IEnumerable<Point> points) =>
        "M" + string.Join('L', points.Select(point => Numbers(point.X, point.Y)));

    private static XElement Element(
        string name,
        (string Name, string? Value)[] attributes,
        params object?[] contents
    ) =>
        new(
            Svg + name,
            attributes
                .Where(each => !string.IsNullOrEmpty(each.Value))
                .Select(each => new XAttribute(each.Name, Legal(each.Value!))),
            contents
        );

    private static string Numbers(params double[] numbers) =>
        string.Join(' ', numbers.Select(number => number.ToString("0.#", CultureInfo.InvariantCulture)));

    /// <summary>XML has no way to write some characters, even escaped.</summary>
    private static string Legal(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(letter =>
                    letter.IsBmp && !XmlConvert.IsXmlChar((char)letter.Value) ? "\uFFFD" : letter.ToString()
                )
        );
}
