using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Hocon;

/// <summary>The outcome of reading <c>main.conf</c> and its includes from memory.</summary>
internal sealed record ParsedHocon(HoconObject Root, IReadOnlyList<Fault> Faults)
{
    /// <summary>The result on one line, such as <c>{a:'1',b:['2']}</c>.</summary>
    public string Outline => Show(Root);

    public static ParsedHocon Of(string text, params (string Name, string Text)[] others)
    {
        var faults = new Faults();
        var root = HoconReader.Read(
            "main.conf",
            new MemoryFiles(others.Append(("main.conf", text)).ToDictionary()),
            faults
        );
        return new ParsedHocon(root, faults.All);
    }

    public void ShouldBe(string outline)
    {
        Assert.Empty(Faults);
        Assert.Equal(outline, Outline);
    }

    public void ShouldHaveOnlyFault(string place, string words)
    {
        var fault = Assert.Single(Faults);
        Assert.Contains(words, fault.ToString());
        Assert.Equal(place, fault.Place.ToString());
    }

    private static string Show(HoconValue value) =>
        value switch
        {
            HoconText text => $"'{text.Text}'",
            HoconFaulty => "?",
            HoconList list => $"[{string.Join(',', list.Items.Select(Show))}]",
            _ =>
                $"{{{string.Join(',', ((HoconObject)value).Fields.Select(field => $"{field.Key}:{Show(field.Value)}"))}}}",
        };

    private sealed class MemoryFiles(Dictionary<string, string> files) : ISourceFiles
    {
        public string Read(string name) =>
            files.GetValueOrDefault(name)
            ?? throw new BadInputException(Place.StartOf(name), "the file does not exist");

        public string Resolve(string includingFile, string included) =>
            includingFile[..(includingFile.LastIndexOf('/') + 1)] + included;
    }
}
