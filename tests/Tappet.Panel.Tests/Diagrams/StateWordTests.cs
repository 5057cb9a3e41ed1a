using System.Text.RegularExpressions;
using Tappet.App.Panel;
using Tappet.Diagrams;

namespace Tappet.Panel.Tests.Diagrams;

/// <summary>
/// The panel writes any kind's state as a word on a tile. Only where it draws a state must it know the word.
/// </summary>
public class StateWordTests
{
    [Theory]
    [InlineData(Kinds.Track, "clear")]
    [InlineData(Kinds.Signal)]
    [InlineData(Kinds.Crossing, "idle")]
    [InlineData(Kinds.Points, "normal", "reverse")]
    public void The_diagram_styles_every_state_that_is_not_drawn_plain(string kind, params string[] plain)
    {
        var unstyled = EquipmentKinds.ByName[kind].Shows.Except(StatesIn(DiagramSvg.Style));

        Assert.Empty(unstyled.Except(plain));
    }

    [Theory]
    [InlineData(Kinds.Lamp, "dark")]
    [InlineData(Kinds.Alarm, "quiet")]
    [InlineData(Kinds.Lever, "normal")]
    public void The_desk_styles_every_state_but_the_resting_one(string kind, string resting) =>
        Assert.Equal([resting], EquipmentKinds.ByName[kind].Shows.Except(StatesIn(Asset("controls.css"))));

    [Fact]
    public void The_style_sheets_name_only_declared_states()
    {
        var styled = StatesIn(DiagramSvg.Style + Asset("controls.css") + Asset("panel.css"));

        Assert.Equal(["unknown"], styled.Except(EquipmentKinds.All.SelectMany(kind => kind.Shows)));
    }

    [Theory]
    [InlineData("controls.js", "Drawn")]
    [InlineData("controls.js", "Internal")]
    [InlineData("safeworking.js", "Blockable")]
    public void The_scripts_list_only_declared_kinds(string script, string list)
    {
        string listed = Regex.Match(Asset(script), $@"const {list} = \[(.*)\]").Groups[1].Value;

        Assert.Empty(listed.Replace("'", string.Empty).Split(", ").Except(EquipmentKinds.ByName.Keys));
    }

    private static IEnumerable<string> StatesIn(string style) =>
        Regex.Matches(style, @"\[data-state=([a-z-]+)\]").Select(match => match.Groups[1].Value);

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Assets).Assembly.GetManifestResourceStream($"assets/{name}"));
        return reader.ReadToEnd();
    }
}
