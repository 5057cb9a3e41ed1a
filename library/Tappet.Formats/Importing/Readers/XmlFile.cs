using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using System.Xml;
using System.Xml.Linq;
using Tappet.Layout.Text;

namespace Tappet.Formats.Importing.Readers;

/// <summary>An XML document whose faults name their element. It reads no DTD and nothing outside itself.</summary>
internal sealed partial class XmlFile
{
    private const int MaxDepth = 100;
    private const int LongestDeclaration = 200;

    private static readonly XmlReaderSettings SelfContained = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
    };

    private readonly string file;
    private readonly int linesBefore;

    /// <param name="linesBefore">How many blank lines of the file come before the text.</param>
    public XmlFile(string text, string file, int linesBefore)
    {
        this.file = file;
        this.linesBefore = linesBefore;
        CheckForm(text);
        using var reader = XmlReader.Create(new StringReader(text), SelfContained);
        Root = XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
    }

    public XElement Root { get; }

    /// <summary>
    /// The text of a file that is not Unicode and names its code page. Null for any other, or one that cannot be read.
    /// </summary>
    public static string? InDeclaredCodePage(string path)
    {
        try
        {
            var bytes = new FileInfo(path) is { Exists: true, Length: > 0 and <= TextFile.MaxBytes }
                ? File.ReadAllBytes(path)
                : [];
            var start = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, LongestDeclaration));
            var declared = Declaration().Match(start).Groups[1].Value;
            var isUnicode = Utf8.IsValid(bytes) || declared.StartsWith("utf", StringComparison.OrdinalIgnoreCase);
            if (declared.Length == 0 || isUnicode)
            {
                return null;
            }

            var encoding = CodePagesEncodingProvider.Instance.GetEncoding(declared) ?? Encoding.GetEncoding(declared);
            return encoding.GetString(bytes);
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public Place PlaceOf(XElement element) =>
        new(file, ((IXmlLineInfo)element).LineNumber + linesBefore, ((IXmlLineInfo)element).LinePosition);

    /// <param name="clause">What follows the element's name.</param>
    public BadInputException Fault(XElement element, string clause, string? suggestion = null)
    {
        var owner = element.Value("id") is null
            ? element.Ancestors().FirstOrDefault(each => each.Value("id") is not null)
            : null;
        return new(
            PlaceOf(element),
            $"{element.Title()}{(owner is null ? "" : $" in {owner.Title()}")} {clause}",
            suggestion
        );
    }

    public string Required(XElement element, string attribute) =>
        element.Value(attribute) ?? throw Fault(element, $"has no {attribute}");

    public XElement Child(XElement element, string name) =>
        element.Children(name).FirstOrDefault() ?? throw Fault(element, $"has no {name}");

    public string OneOf(XElement element, string attribute, params string[] allowed)
    {
        var given = Required(element, attribute);
        if (allowed.Contains(given))
        {
            return given;
        }

        var suggestion = Spelling.DidYouMean(given, allowed);
        throw Fault(element, $"has the unknown {attribute} {Spelling.Quote(given)}", suggestion);
    }

    public double? Number(XElement element, string attribute)
    {
        if (element.Value(attribute) is not { } text)
        {
            return null;
        }

        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && double.IsFinite(number)
            ? number
            : throw Fault(element, $"has {attribute} {Spelling.Quote(text)}, which is not a number");
    }

    public double? Length(XElement element, string attribute)
    {
        var length = Number(element, attribute);
        return length < 0 ? throw Fault(element, $"has a negative {attribute}") : length;
    }

    public TimeSpan? Duration(XElement element, string attribute)
    {
        try
        {
            return element.Value(attribute) is { } text ? XmlConvert.ToTimeSpan(text) : null;
        }
        catch (Exception failure) when (failure is FormatException or OverflowException)
        {
            throw Fault(element, $"has a {attribute} that is not a duration such as PT6S");
        }
    }

    public Dictionary<string, XElement> ById(IEnumerable<XElement> elements)
    {
        Dictionary<string, XElement> found = [];
        foreach (var element in elements)
        {
            if (!found.TryAdd(Required(element, "id"), element))
            {
                throw Fault(element, "has an id that is already used");
            }
        }

        return found;
    }

    /// <param name="kind">What it should refer to, for the fault.</param>
    public T Follow<T>(XElement element, string attribute, IReadOnlyDictionary<string, T> known, string kind)
    {
        var id = Required(element, attribute);
        return known.TryGetValue(id, out var target)
            ? target
            : throw Fault(element, $"refers to {Spelling.Quote(id)}, but there is no such {kind}");
    }

    [GeneratedRegex("""^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""")]
    private static partial Regex Declaration();

    /// <summary>The parser's own faults do not say which element it was in.</summary>
    private void CheckForm(string text)
    {
        Stack<string> open = [];
        using var reader = XmlReader.Create(new StringReader(text), SelfContained);
        try
        {
            while (reader.Read())
            {
                if (reader is { NodeType: XmlNodeType.Element, IsEmptyElement: false })
                {
                    open.Push(
                        reader.GetAttribute("id") is { } id
                            ? $"{reader.LocalName} {Spelling.Quote(id)}"
                            : reader.LocalName
                    );
                }
                else if (reader.NodeType == XmlNodeType.EndElement)
                {
                    open.Pop();
                }

                if (open.Count > MaxDepth)
                {
                    throw new XmlException($"Elements are nested more than {MaxDepth} deep.");
                }
            }
        }
        catch (XmlException broken)
        {
            var place = new Place(file, Math.Max(broken.LineNumber, 1) + linesBefore, Math.Max(broken.LinePosition, 1));
            var inElement = open.TryPeek(out var element) ? $" in {element}" : "";
            var hasEntities = text.Contains("<!ENTITY", StringComparison.Ordinal);
            throw new BadInputException(
                place,
                $"the XML is cut short or damaged{inElement}: {broken.Message}",
                hasEntities ? "DTDs and their entities are not processed." : null
            );
        }
    }
}

/// <summary>Finds elements and attributes by their local names, so that prefixes do not matter.</summary>
internal static class LocalNames
{
    public static string? Value(this XElement element, string attribute)
    {
        var named = element
            .Attributes()
            .Where(each => !each.IsNamespaceDeclaration && each.Name.LocalName == attribute);
        var value = named.MinBy(each => each.Name.NamespaceName.Length)?.Value.Trim();
        return string.IsNullOrEmpty(value) ? null : value;
    }

    public static IEnumerable<XElement> Children(this XElement element, params string[] names) =>
        element.Elements().Where(each => names.Contains(each.Name.LocalName));

    public static IEnumerable<XElement> Below(this XElement element, params string[] names) =>
        element.Descendants().Where(each => names.Contains(each.Name.LocalName));

    public static string Title(this XElement element) =>
        element.Value("id") is { } id ? $"{element.Name.LocalName} {Spelling.Quote(id)}" : element.Name.LocalName;
}
