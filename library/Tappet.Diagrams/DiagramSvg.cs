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
    public static XElement Of(Diagram diagram) =>
        Element(
            "svg",
            [
                ("class", "diagram"),
                (
                    "viewBox",
                    Numbers(diagram.Bounds.Left, diagram.Bounds.Top, diagram.Bounds.Width, diagram.Bounds.Height)
                ),
            ],
            Contents(diagram)
        );

    /// <summary>A file that needs nothing else, with every location one below another and no state shown.</summary>
    public static string Sheet(Railway railway)
    {
        var top = 0.0;
        var width = Sizes.WidthOf(railway.Name) + 300;
        List<XElement> parts = [];
        foreach (var diagram in new DiagramLayout(railway).DrawAll())
        {
            parts.Add(
                Element(
                    "text",
                    [("class", "heading"), ("x", "8"), ("y", Numbers(top + 24))],
                    Legal(diagram.Location.Name)
                )
            );
            parts.Add(
                Element(
                    "g",
                    [
                        (
                            "transform",
                            $"translate({Numbers(-diagram.Bounds.Left, top + TitleHeight - diagram.Bounds.Top)})"
                        ),
                    ],
                    Contents(diagram)
                )
            );
            top = top + TitleHeight + diagram.Bounds.Height;
            width = Math.Max(width, diagram.Bounds.Width);
        }

        double height = top + TitleHeight;
        return Element(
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
                Element(
                    "text",
                    [("x", "8"), ("y", Numbers(top + 20))],
                    Legal($"{railway.Name}. Not to scale. Down is to the right.")
                )
            ) + "\n";
    }

    private static IEnumerable<XElement> Contents(Diagram diagram)
    {
        var labels = diagram.Labels.ToLookup(label => label.Item);
        return
        [
            .. diagram
                .Roads.GroupBy(road => road.Crossing)
                .Select(roads =>
                    Group(roads.Key, [], roads.Select(road => Road(road.Box)), labels[roads.Key].Select(Text))
                ),
            .. diagram
                .Strokes.GroupBy(stroke => stroke.Track)
                .Select(strokes =>
                    Group(
                        strokes.Key,
                        [("data-berth", Numbers(diagram.Berths[strokes.Key].X, diagram.Berths[strokes.Key].Y))],
                        Path("halo", string.Join(' ', strokes.Select(stroke => Through(stroke.Points)))),
                        strokes.Select(Rail),
                        labels[strokes.Key].Select(Text)
                    )
                ),
            .. diagram.Ends.Select(End),
            .. labels
                .Where(group => group.Key?.Kind == Kinds.Points)
                .Select(group => Group(group.Key!, [], group.Select(label => Halo(label.Box)), group.Select(Text))),
            .. diagram.Signals.Select(mark =>
                Group(
                    mark.Signal.Id,
                    [("data-type", mark.Signal.Kind.ToString().ToLowerInvariant())],
                    Halo(Box.Around([mark.Box, .. labels[mark.Signal.Id].Select(label => label.Box)])),
                    Symbol(mark),
                    labels[mark.Signal.Id].Select(Text)
                )
            ),
            .. labels[null].Select(Text),
        ];
    }

    private static XElement Group(Item item, (string, string?)[] attributes, params object[] contents) =>
        Element(
            "g",
            [("data-item", item.Path), ("data-kind", item.Kind), .. attributes],
            Element("title", [], Legal($"{item}")),
            contents
        );

    /// <summary>Names cannot hold a line break, so that is what separates the points in a list.</summary>
    private static XElement Rail(Stroke stroke) =>
        Element(
            "path",
            [
                ("class", "rail"),
                ("d", Through(stroke.Points)),
                .. Enum.GetValues<Lie>()
                    .Select(lie =>
                        (
                            $"data-{lie.Word()}",
                            string.Join(
                                '\n',
                                stroke.Needs.Where(need => need.Lie == lie).Select(need => need.Points.Path)
                            )
                        )
                    ),
                ("data-blade", stroke.Blade?.Points.Path),
                ("data-lie", stroke.Blade?.Lie.Word()),
            ]
        );

    private static XElement End(EndMark end) =>
        end.IsBuffer
            ? Path("buffer", $"M{Numbers(end.At.X, end.At.Y - 6)}v12")
            : Path(
                "onward",
                $"M{Numbers(end.At.X, end.At.Y - 5)}l{Numbers(end.IsRight ? 6 : -6, 5, end.IsRight ? -6 : 6, 5)}z"
            );

    private static XElement[] Road(Box box) =>
        [
            Halo(box),
            Rectangle("road", box),
            Path(
                "kerb",
                $"M{Numbers(box.Left, box.Top)}v{Numbers(box.Height)}m{Numbers(box.Width, 0)}v{Numbers(-box.Height)}"
            ),
            Path(
                "lights",
                $"M{Numbers(box.Centre.X - 4, box.Top + 3)}l8 8m0 -8l-8 8M{Numbers(box.Centre.X - 4, box.Bottom - 11)}l8 8m0 -8l-8 8"
            ),
            Path(
                "booms",
                $"M{Numbers(box.Left - 2, box.Centre.Y - 8)}h{Numbers(box.Width + 4)}m0 16h{Numbers(-box.Width - 4)}"
            ),
        ];

    /// <summary>
    /// It is drawn facing right, and turned about its head to face left. The bar in the head shows the aspect as a
    /// semaphore arm would.
    /// </summary>
    private static XElement Symbol(SignalMark mark) =>
        Element(
            "g",
            [
                (
                    "transform",
                    $"translate({Numbers(mark.FacesRight ? mark.Box.Right - 7 : mark.Box.Left + 7, mark.Box.Centre.Y)}){(mark.FacesRight ? "" : " rotate(180)")}"
                ),
            ],
            Path("post", "M-13 10V0H-5"),
            mark.Signal.Kind switch
            {
                SignalKind.Limit => Path("sign", "M-5 -6H3V6H-5z"),
                SignalKind.Shunt => Path("head", "M-5.5 -5.5h11v11h-11z"),
                _ => Element("circle", [("class", "head"), ("r", "6.5")]),
            },
            mark.Signal.Kind == SignalKind.Limit ? null : Path("arm", "M-4 0H4")
        );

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
