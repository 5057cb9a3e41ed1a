using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Tappet.Formats.Importing;
using Tappet.Layout;
using Tappet.Layout.Text;
using static Tappet.App.Tests.Importing.ImportSamples;

namespace Tappet.App.Tests.Importing;

public class BadFileTests
{
    private static readonly Dictionary<string, string> Files = new()
    {
        ["robust"] = RobustRails,
        ["railml"] = RailMl,
        ["json"] = RailJson("double_slip_switch", "A1_B2"),
    };

    [Theory]
    [InlineData("robust", "version=\"0.1\"", "version=\"2.0\"", "interlocking \"Fork\" has version \"2.0\"")]
    [InlineData("robust", "ref=\"f\"", "ref=\"z\"", "foreign:21:8: condition in route \"out\" refers to \"z\"")]
    [InlineData(
        "robust",
        "<neighbor ref=\"e\" side=\"up\"/>",
        "",
        "neighbor in trackSection \"e\" leads to \"main\", which does not lead back"
    )]
    [InlineData("robust", "length=\"40\"", "length=\"NaN\"", "trackSection \"p\" has length \"NaN\"")]
    [InlineData("railml", "version=\"3.2\"", "version=\"2.4\"", "railML has version \"2.4\"")]
    [InlineData(
        "railml",
        "netRelationRef=\"r12\"",
        "netRelationRef=\"z\"",
        "leftBranch in switchIS \"sw\" refers to \"z\""
    )]
    [InlineData(
        "railml",
        "<hasTvdSection ref=\"Line\"",
        "<hasTvdSection ref=\"pl\"",
        "refers to \"pl\", which is not a tvdSection"
    )]
    [InlineData("railml", "pos=\"490\"", "pos=\"4900\"", "signalIS \"sa\" is beyond the end")]
    [InlineData("json", "3.4.12", "4.0.0", "\"version\" of the file is \"4.0.0\"")]
    [InlineData(
        "json",
        "\"id\": \"S\", \"track\": \"a1\"",
        "\"id\": \"S\", \"track\": \"z\"",
        "foreign:11:22: \"track\" of signal \"S\" refers to \"z\""
    )]
    [InlineData("json", "{\"X\":", "{\"Y\":", "of route \"da1->end\" refers to \"Y\"")]
    [InlineData("json", "\"id\": \"da2\"", "\"id\": \"da1\"", "detector \"da1\" has an id that is already used")]
    public void A_fault_names_its_element(string file, string old, string now, string fault) =>
        Assert.Contains(fault, Refusal(Files[file].Edited(old, now)));

    [Theory]
    [InlineData("robust", "val=\"minus", "in route \"out\"")]
    [InlineData("railml", "pos=\"490", "in signalIS \"sa\"")]
    [InlineData("json", "\"position\": 780", "in \"signals\", at \"S\"")]
    public void A_file_cut_short_names_where(string file, string cut, string where) =>
        Assert.Contains(
            $"cut short or damaged {where}",
            Refusal(Files[file][..Files[file].IndexOf(cut, StringComparison.Ordinal)])
        );

    [Theory]
    [InlineData("robust")]
    [InlineData("railml")]
    public void Prefixes_and_the_order_of_elements_change_nothing(string file) =>
        Assert.Equal(Import(Files[file]).Text, Import(Rearranged(Files[file])).Text);

    [Fact]
    public void The_order_of_a_JSON_file_changes_nothing()
    {
        static JsonNode Turned(JsonNode node) =>
            node switch
            {
                JsonArray list => new JsonArray([.. list.Reverse().Select(Turned)]),
                JsonObject fields => new JsonObject(
                    fields.Reverse().Select(field => KeyValuePair.Create(field.Key, Turned(field.Value)))
                ),
                _ => node.DeepClone(),
            };

        Assert.Equal(Import(Files["json"]).Text, Import(Turned(JsonNode.Parse(Files["json"])).ToJsonString()).Text);
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("iso-8859-1")]
    [InlineData("ibm865")]
    public void The_encoding_changes_nothing(string name)
    {
        var path = Path.GetTempFileName();
        File.WriteAllText(
            path,
            $"<?xml version='1.0' encoding='{name}'?>{RobustRails}",
            CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name)
        );
        var text = Importer.Read(path, derivesRoutes: false).Text;
        File.Delete(path);

        Assert.Equal(Import(RobustRails).Text, text);
    }

    [Fact]
    public void A_DTD_is_not_read_and_its_entities_are_not_expanded()
    {
        Assert.Equal(
            Import(RobustRails).Text,
            Import($"<!DOCTYPE interlocking SYSTEM 'missing.dtd'>{RobustRails}").Text
        );
        Assert.Contains(
            "not processed",
            Refusal($"<!DOCTYPE interlocking [<!ENTITY name 'Fork'>]>{RobustRails.Edited("\"Fork\"", "\"&name;\"")}")
        );
    }

    [Theory]
    [InlineData("robust")]
    [InlineData("railml")]
    public void Without_any_one_element_or_attribute_a_file_imports_or_is_refused_as_bad_input(string file)
    {
        static List<XObject> Parts(XElement root) => [.. root.Descendants(), .. root.Descendants().Attributes()];
        var failures = Enumerable
            .Range(0, Parts(XElement.Parse(Files[file])).Count)
            .Select(index =>
            {
                var root = XElement.Parse(Files[file]);
                var part = Parts(root)[index];
                (part as XElement)?.Remove();
                (part as XAttribute)?.Remove();
                return Record.Exception(() => Import(root.ToString()));
            })
            .ToList();

        Assert.All(failures.OfType<Exception>(), failure => Assert.True(failure is BadInputException, $"{failure}"));
        Assert.Contains(null, failures);
    }
}
