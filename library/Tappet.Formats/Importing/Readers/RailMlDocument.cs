using System.Xml.Linq;
using Tappet.Layout.Text;

namespace Tappet.Formats.Importing.Readers;

/// <summary>The elements of a railML file, by id and by name.</summary>
internal sealed class RailMlDocument
{
    private const int MostSteps = 4;

    private readonly Dictionary<string, XElement> byId;
    private readonly ILookup<string, XElement> byName;

    public RailMlDocument(XmlFile xml)
    {
        Xml = xml;
        byId = xml.ById(xml.Root.Descendants().Where(each => each.Value("id") is not null));
        byName = xml
            .Root.Children("infrastructure", "interlocking")
            .Descendants()
            .Where(each => each.Value("ref") is null)
            .ToLookup(each => each.Name.LocalName);
    }

    public XmlFile Xml { get; }

    /// <summary>Its name for people, in English if it has several, or else its id.</summary>
    public static string NameOf(XElement element) =>
        element
            .Children("name", "objectName", "assetName")
            .OrderBy(each => each.Value("language") != "en")
            .ThenBy(each => each.Value("name"), StringComparer.Ordinal)
            .Select(each => each.Value("name"))
            .FirstOrDefault(name => name is not null)
        ?? element.Value("id")
        ?? element.Name.LocalName;

    public IEnumerable<XElement> All(string name) => byName[name].InOrderOf(IdOf);

    public string IdOf(XElement element) => Xml.Required(element, "id");

    public string SourceOf(XElement element) => $"{element.Name.LocalName} {IdOf(element)}";

    public XElement Follow(XElement reference, string attribute = "ref") =>
        Xml.Follow(reference, attribute, byId, "element");

    public XElement FollowTo(XElement reference, string kind, string attribute = "ref")
    {
        var target = Follow(reference, attribute);
        return target.Name.LocalName == kind
            ? target
            : throw Xml.Fault(reference, $"refers to {Spelling.Quote(IdOf(target))}, which is not a {kind}");
    }

    /// <summary>The piece of infrastructure that an element of the interlocking stands for.</summary>
    public XElement InfrastructureOf(XElement element)
    {
        for (var step = 0; step < MostSteps; step++)
        {
            var reference = element.Value("ref") is null ? element.Children("refersTo").FirstOrDefault() : element;
            if (reference is null)
            {
                break;
            }

            element = Follow(reference);
        }

        return element;
    }
}
