using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Hocon;

public class ValidDataTests
{
    [Theory]
    [InlineData("", "{}")]
    [InlineData("# note\n{ b : 1, a = 2, } // note", "{b:'1',a:'2'}")]
    [InlineData("a\n{\nb =\n  1\nc\n= [\n1\n,2,\n]\n    }", "{a:{b:'1',c:['1','2']}}")]
    [InlineData(
        "a = [96.30, 007, true, null, 1e+5, 80km/h, S17.1]",
        "{a:['96.30','007','true','null','1e+5','80km/h','S17.1']}"
    )]
    [InlineData("a = NLA  218 \"(p. 3)\"  # note", "{a:'NLA  218 (p. 3)'}")]
    [InlineData("a = \"\\u00e9\\t\\\"\\\\ # ${b} “c”\"", "{a:'é\t\"\\ # ${b} “c”'}")]
    [InlineData("a = \"\"\"x\\q\n\"y\"\"\"\", b = \"\"", "{a:'x\\q\n\"y\"',b:''}")]
    [InlineData("\u00A0a\t=\u00A0lever\u00A03\u00A0\r\nb = Driver’s", "{a:'lever 3',b:'Driver’s'}")]
    [InlineData("tracks.96.3A.from = 41.25", "{tracks:{96.3A:{from:'41.25'}}}")]
    [InlineData("U91.0 {}, WG 1023 {}, a.\"b.c\".\"1\".2 = x", "{U91.0:{},WG 1023:{},a:{b.c:{1:{2:'x'}}}}")]
    [InlineData("WG 1 { a = 1 }\nb = 2\nwg1.c = 3", "{WG 1:{a:'1',c:'3'},b:'2'}")]
    [InlineData("include = 1, includes.a = 2", "{include:'1',includes:{a:'2'}}")]
    public void Syntax_is_read(string text, string outline) => ParsedHocon.Of(text).ShouldBe(outline);

    [Theory]
    [InlineData("a = ${T.96.3a} m, t.96.3A = 5", "{a:'5 m',t:{96.3A:'5'}}")]
    [InlineData("a { x = 1, y = ${a.x} }", "{a:{x:'1',y:'1'}}")]
    [InlineData(
        "a = ${?no}, b = [${?no}], c = x${?no}y, d = ${?no} [1], e = 1, e = ${?no}",
        "{b:[],c:'xy',d:['1'],e:'1'}"
    )]
    [InlineData("a = ${?PATH}", "{}")]
    [InlineData("a = [1] [2], b = ${a} [3]", "{a:['1','2'],b:['1','2','3']}")]
    [InlineData("d { x = 1, y = 2 }, a = ${d} { x = 3, z = ${a.y} }", "{d:{x:'1',y:'2'},a:{x:'3',y:'2',z:'2'}}")]
    [InlineData("d.p { x = 1, y = 2 }, a = ${d}, a.p.x = 3", "{d:{p:{x:'1',y:'2'}},a:{p:{x:'3',y:'2'}}}")]
    [InlineData("d.x = 1, e.x = 2, a = ${d} ${e}", "{d:{x:'1'},e:{x:'2'},a:{x:'2'}}")]
    [InlineData("d.x.y = 1, a = ${d} { x = none }", "{d:{x:{y:'1'}},a:{x:'none'}}")]
    public void Substitutions_are_made(string text, string outline) => ParsedHocon.Of(text).ShouldBe(outline);

    [Theory]
    [InlineData("include \"b.conf\"")]
    [InlineData("INCLUDE Required( \"b.conf\" )")]
    [InlineData("include file(\"b.conf\")")]
    [InlineData("include required(file(\"b.conf\"))")]
    public void An_include_is_read_in_its_place(string include) =>
        ParsedHocon.Of($"a = 1\n{include}\nc = 3", ("b.conf", "{ b = 2 }")).ShouldBe("{a:'1',b:'2',c:'3'}");

    [Fact]
    public void An_included_file_sees_its_own_keys_and_then_the_root() =>
        ParsedHocon
            .Of("x = 1, y = 2, box { include \"b.conf\" }", ("b.conf", "x = 3, z = ${x}${y}"))
            .ShouldBe("{x:'1',y:'2',box:{x:'3',z:'32'}}");

    [Fact]
    public void Keys_and_values_know_their_places()
    {
        var root = ParsedHocon.Of("d.x = 1\na = ${d} {\n  x =  2\n}").Root;

        var inherited = ((HoconObject)root.Fields[0].Value).Fields[0];
        var overridden = ((HoconObject)root.Fields[1].Value).Fields[0];
        Assert.Equal(new HoconField("x", At(1, 3), new HoconText(At(1, 7), "1")), inherited);
        Assert.Equal(new HoconField("x", At(3, 3), new HoconText(At(3, 8), "2")), overridden);
    }

    private static Place At(int line, int column) => new("main.conf", line, column);
}
