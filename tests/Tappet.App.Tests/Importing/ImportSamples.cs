using System.Xml.Linq;
using Tappet.Formats.Importing;
using Tappet.Layout;
using Tappet.Layout.Text;

namespace Tappet.App.Tests.Importing;

/// <summary>Small files in other formats, and ways to say what became of them.</summary>
internal static class ImportSamples
{
    //         a>              <c     d>
    //   -- w ---- p -+- main ---------- e --       up is to the right
    //                `- side --
    //                   <b
    public const string RobustRails = """
        <interlocking id="Fork" version="0.1">
          <network id="n">
            <trackSection id="w" length="300" type="linear"><neighbor ref="p" side="up"/></trackSection>
            <trackSection id="p" length="40" type="point"><neighbor ref="w" side="stem"/><neighbor ref="main" side="plus"/><neighbor ref="side" side="minus"/></trackSection>
            <trackSection id="main" length="400" type="linear"><neighbor ref="p" side="down"/><neighbor ref="e" side="up"/></trackSection>
            <trackSection id="side" length="400" type="linear"><neighbor ref="p" side="down"/></trackSection>
            <trackSection id="e" length="300" type="linear"><neighbor ref="main" side="down"/></trackSection>
            <markerboard id="a" track="w" mounted="up" distance="20"/>
            <markerboard id="b" track="side" mounted="down" distance="20"/>
            <markerboard id="c" track="main" mounted="down" distance="20"/>
            <markerboard id="d" track="main" mounted="up" distance="20"/>
            <markerboard id="f" track="e" mounted="down" distance="20"/>
            <markerboard id="g" track="w" mounted="down" distance="20"/>
          </network>
          <routetable id="t" network="n">
            <route id="Ærø" source="a" destination="d">
              <condition type="trackvacancy" ref="main"/><condition type="trackvacancy" ref="p"/><condition type="point" ref="p" val="plus"/>
            </route>
            <route id="out" source="b" destination="g">
              <condition type="trackvacancy" ref="w"/><condition type="trackvacancy" ref="p"/><condition type="point" ref="p" val="minus"/>
              <condition type="signal" ref="f"/><condition type="mutualblocking" ref="Ærø"/>
            </route>
            <route id="back" source="f" destination="c"><condition type="trackvacancy" ref="main"/></route>
          </routetable>
        </interlocking>
        """;

    //       A>     road   B>        / n2 --x--|     x is a derailer
    //   -- n1 ------#------------- P
    //                               \ n3 -----|
    public const string RailMl = """
        <railML xmlns="https://www.railml.org/schemas/3.2" version="3.2">
          <infrastructure id="is">
            <topology>
              <netElements><netElement id="n1" length="2000"/><netElement id="n2" length="400"/><netElement id="n3" length="400"/></netElements>
              <netRelations>
                <netRelation id="r12" positionOnA="1" positionOnB="0" navigability="Both"><elementA ref="n1"/><elementB ref="n2"/></netRelation>
                <netRelation id="r13" positionOnA="1" positionOnB="1" navigability="Both"><elementA ref="n1"/><elementB ref="n3"/></netRelation>
              </netRelations>
            </topology>
            <functionalInfrastructure>
              <bufferStops>
                <bufferStop id="b2"><spotLocation netElementRef="n2" pos="400"/></bufferStop>
                <bufferStop id="b3"><spotLocation netElementRef="n3" intrinsicCoord="0"/></bufferStop>
              </bufferStops>
              <derailersIS><derailerIS id="x"><spotLocation netElementRef="n2" pos="40"/></derailerIS></derailersIS>
              <levelCrossingsIS><levelCrossingIS id="road"><spotLocation netElementRef="n1" pos="1200"/><protection lights="flashing"/></levelCrossingIS></levelCrossingsIS>
              <platforms><platform id="pl"/></platforms>
              <signalsIS>
                <signalIS id="sa"><name name="A" language="en"/><spotLocation netElementRef="n1" pos="490" applicationDirection="normal"/></signalIS>
                <signalIS id="sb"><name name="B" language="en"/><spotLocation netElementRef="n1" pos="1900" applicationDirection="normal"/></signalIS>
              </signalsIS>
              <switchesIS>
                <switchIS id="sw" continueCourse="right"><name name="P" language="en"/><leftBranch netRelationRef="r12"/><rightBranch netRelationRef="r13"/></switchIS>
              </switchesIS>
              <trainDetectionElements>
                <trainDetectionElement id="d1"><spotLocation netElementRef="n1" pos="500"/></trainDetectionElement>
                <trainDetectionElement id="d2"><spotLocation netElementRef="n1" pos="1900"/></trainDetectionElement>
                <trainDetectionElement id="d3"><spotLocation netElementRef="n2" pos="60"/></trainDetectionElement>
                <trainDetectionElement id="d4"><spotLocation netElementRef="n3" pos="340"/></trainDetectionElement>
              </trainDetectionElements>
            </functionalInfrastructure>
          </infrastructure>
          <interlocking><assetsForInterlockings><assetsForInterlocking id="il">
            <tvdSections>
              <tvdSection id="Line"><hasDemarcatingTraindetector ref="d1"/><hasDemarcatingTraindetector ref="d2"/></tvdSection>
              <tvdSection id="Throat"><hasDemarcatingTraindetector ref="d2"/><hasDemarcatingTraindetector ref="d3"/><hasDemarcatingTraindetector ref="d4"/></tvdSection>
              <tvdSection id="Siding"><hasDemarcatingTraindetector ref="d3"/><hasDemarcatingBufferstop ref="b2"/></tvdSection>
            </tvdSections>
            <switchesIL><switchIL id="swIL" typicalThrowTime="PT6S"><refersTo ref="sw"/></switchIL></switchesIL>
            <routes>
              <route id="in"><hasTvdSection ref="Line"/><routeEntry><refersTo ref="sa"/></routeEntry><routeExit><refersTo ref="sb"/><hasOverlap ref="ov"/></routeExit></route>
              <route id="on">
                <facingSwitchInPosition inPosition="left"><refersToSwitch ref="swIL"/></facingSwitchInPosition>
                <routeEntry><refersTo ref="sb"/></routeEntry><routeExit><refersTo ref="b2"/></routeExit>
              </route>
            </routes>
            <overlaps><overlap id="ov"><isLimitedBy ref="d4"/></overlap></overlaps>
          </assetsForInterlocking></assetsForInterlockings></interlocking>
        </railML>
        """;

    /// <summary>Four lines that meet at one switch, with a route from a1 to b2.</summary>
    public static string RailJson(string type, string group) =>
        $$$"""
            {
              "version": "3.4.12",
              "track_sections": [{"id": "a1", "length": 900}, {"id": "a2", "length": 900}, {"id": "b1", "length": 900}, {"id": "b2", "length": 900}],
              "switches": [{"id": "X", "switch_type": "{{{type}}}", "ports": {
                "A1": {"track": "a1", "endpoint": "END"}, "A2": {"track": "a2", "endpoint": "END"},
                "B1": {"track": "b1", "endpoint": "BEGIN"}, "B2": {"track": "b2", "endpoint": "BEGIN"}} }],
              "detectors": [
                {"id": "da1", "track": "a1", "position": 800}, {"id": "da2", "track": "a2", "position": 800},
                {"id": "db1", "track": "b1", "position": 100}, {"id": "db2", "track": "b2", "position": 100}],
              "buffer_stops": [{"id": "start", "track": "a1", "position": 0}, {"id": "end", "track": "b2", "position": 900}],
              "signals": [{"id": "S", "track": "a1", "position": 780, "direction": "START_TO_STOP"}, {"id": "block", "track": "b2", "position": 80, "direction": "START_TO_STOP"}],
              "routes": [
                {"id": "start->da1", "entry_point": {"type": "BufferStop", "id": "start"}, "entry_point_direction": "START_TO_STOP",
                 "exit_point": {"type": "Detector", "id": "da1"}, "switches_directions": {}},
                {"id": "da1->end", "entry_point": {"type": "Detector", "id": "da1"}, "entry_point_direction": "START_TO_STOP",
                 "exit_point": {"type": "BufferStop", "id": "end"}, "switches_directions": {"X": "{{{group}}}"}}]
            }
            """;

    /// <summary>
    /// A bare railML topology. Each relation is two ends, as in "a1 b0", and a signal leads in along element a.
    /// </summary>
    public static string Topology(string fittings, params string[] relations) =>
        $"""
        <railML version="3.1"><infrastructure>
          <topology>
            <netElements>{string.Concat(relations.SelectMany(each => new[] { each[0], each[3] }).Distinct().Select(id => $"<netElement id='{id}' length='900'/>"))}</netElements>
            <netRelations>{string.Concat(relations.Select(each =>
                $"<netRelation id='{each.Replace(" ", "")}' positionOnA='{each[1]}' positionOnB='{each[4]}' navigability='Both'><elementA ref='{each[0]}'/><elementB ref='{each[3]}'/></netRelation>"))}</netRelations>
          </topology>
          <functionalInfrastructure>
            <signalsIS><signalIS id="S"><spotLocation netElementRef="a" pos="850" applicationDirection="normal"/></signalIS></signalsIS>
            <fittings>{fittings}</fittings>
          </functionalInfrastructure>
        </infrastructure></railML>
        """;

    public static Imported Import(string text, bool derivesRoutes = false) =>
        Importer.Parse(text, "foreign", derivesRoutes);

    public static string Refusal(string text) => Assert.Throws<BadInputException>(() => Import(text)).Message;

    public static string Edited(this string text, string old, string now)
    {
        Assert.Contains(old, text);
        return text.Replace(old, now);
    }

    public static Route Route(this Imported imported, string title) =>
        imported.Railway.Scheme.Routes.Single(route => route.Title == title);

    public static string Locks(this Route route) =>
        string.Join(
            ", ",
            route
                .Tracks.Select(track => track.Name)
                .Concat(route.Points.Select(setting => $"{setting.Points.Name} {setting.Lie.Word()}"))
        );

    public static IReadOnlyList<string> Noted(this Imported imported, string words) =>
        imported.Notes.Single(note => note.Text.Contains(words)).Items;

    /// <summary>The same document with every list backwards and every element under a prefix.</summary>
    public static string Rearranged(string xml)
    {
        XNamespace space = "urn:other";
        XElement Turned(XElement element) =>
            new(
                space + element.Name.LocalName,
                element.Attributes().Where(each => !each.IsNamespaceDeclaration).Reverse(),
                element.Elements().Reverse().Select(Turned)
            );
        var root = Turned(XElement.Parse(xml));
        root.Add(new XAttribute(XNamespace.Xmlns + "o", space));
        return root.ToString();
    }
}
