using System.Text;
using Tappet.Layout.Commands;
using Tappet.Layout.Text;

namespace Tappet.Field.Tests;

public sealed class ScenarioReaderTests : IDisposable
{
    private const string Clean =
        "at lithgow-yard\nreverse lever 12   # café\nexpect lamp \"10 KE LOCKING FREE\" is dark\n";

    private readonly BuiltRailway lithgow = BuiltRailway.Named("lithgow");
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(1252)]
    public void Encoding_line_endings_tabs_and_case_make_no_difference(int codePage)
    {
        string file = Path.Combine(folder.FullName, "saved.scenario");
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllText(file, Clean.ToUpperInvariant().Replace(' ', '\t').Replace("\n", "\r\n"), encoding);
        var writer = new CommandWriter(lithgow.Catalogue);

        Assert.Equal(
            lithgow.Reader.Parse(Clean).Commands.Select(writer.Write),
            lithgow.Reader.Read(file).Commands.Select(writer.Write)
        );
    }

    [Theory]
    [InlineData("", "s:1:1: this scenario has no commands.")]
    [InlineData("# nothing\nat lithgow-yard", "s:1:1: this scenario has no commands.")]
    [InlineData(
        "train T1 enters at signal 94.3 length 9m\n  expect train T2 is gone",
        "s:2:3: no train \"T2\" has entered. Did you mean \"T1\"?"
    )]
    [InlineData(
        "revers lever 3\n\n\tclear track 96.3",
        "s:1:1: no command begins with \"revers\". Did you mean \"reverse\"?\ns:3:14: there is no track \"96.3\". Did you mean \"96.3A\"?"
    )]
    public void Every_fault_is_given_with_its_place(string text, string faults) =>
        Assert.Equal(faults, Assert.Throws<BadInputException>(() => lithgow.Reader.Parse(text, "s")).Message);

    [Fact]
    public void Faults_in_all_files_and_folders_come_together()
    {
        var bad = Assert.Throws<BadInputException>(() =>
            lithgow.Reader.ReadAll([folder.FullName, Path.Combine(folder.FullName, "missing.scenario")])
        );

        Assert.Equal(
            ["this folder has no .scenario files", "the file does not exist"],
            bad.Faults.Select(fault => fault.Message)
        );
    }
}
