using System.Text;
using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Text;

public sealed class TextFileTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("tappet-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16LE", false)]
    [InlineData("utf-16LE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32LE", true)]
    [InlineData("utf-32BE", true)]
    [InlineData("windows-1252", false)]
    public void Every_encoding_and_line_ending_gives_the_same_text(string name, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("a = café – 1\r\nb\rc\n")];

        Assert.Equal("a = café – 1\nb\nc\n", TextFile.Decode(bytes, "a.conf"));
    }

    [Fact]
    public void An_empty_file_is_empty_text() => Assert.Equal("", TextFile.Decode([], "a.conf"));

    [Theory]
    [InlineData("89504E470D0A1A0A0000000D49484452")]
    [InlineData("0000000000000000")]
    [InlineData("0102030405060708")]
    [InlineData("FFFE610062")]
    public void Binary_and_damaged_files_are_refused(string hex) =>
        AssertRefused("binary", () => TextFile.Decode(Convert.FromHexString(hex), "a.conf"));

    [Theory]
    [InlineData("610AC3A920E9", "a.conf:2:3: the file is UTF-8 except for this character")]
    [InlineData("610A20B1B1BEA9CEF7", "a.conf:2:2: this text is in a code page other than Windows-1252")]
    public void Text_that_Windows_1252_would_garble_is_refused(string hex, string fault) =>
        AssertRefused(fault, () => TextFile.Decode(Convert.FromHexString(hex), "a.conf"));

    [Fact]
    public void A_missing_file_suggests_its_neighbour()
    {
        File.WriteAllText(Path.Combine(_folder, "yard.conf"), "");
        AssertRefused("does not exist. Did you mean \"yard.conf\"?", () =>
            TextFile.Read(Path.Combine(_folder, "yrad.conf"))
        );
        Assert.EndsWith(
            "does not exist.",
            Assert.Throws<BadInputException>(() => TextFile.Read(Path.Combine(_folder, "nothing like it"))).Message
        );
        AssertRefused("does not exist", () => TextFile.Read(Path.Combine(_folder, "nowhere", "yard.conf")));
    }

    [Fact]
    public void A_folder_is_refused() => AssertRefused("is a folder", () => TextFile.Read(_folder));

    [Fact]
    public void An_empty_name_is_refused() => AssertRefused("not a file name", () => TextFile.Read(""));

    [Fact]
    public void A_locked_file_is_refused()
    {
        var path = Path.Combine(_folder, "locked.conf");
        using var holder = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None);
        AssertRefused("cannot be read", () => TextFile.Read(path));
    }

    [Fact]
    public void Reading_stops_at_the_size_limit()
    {
        using var stream = new MemoryStream(new byte[2 * TextFile.MaxBytes]);
        AssertRefused("8 MB", () => TextFile.Read(stream, "a.conf"));
        Assert.True(stream.Position < stream.Length);
    }

    [Fact]
    public void Includes_on_disk_are_relative_to_the_including_file()
    {
        Directory.CreateDirectory(Path.Combine(_folder, "yard"));
        File.WriteAllText(Path.Combine(_folder, "line.conf"), @"include ""yard\\box.conf""");
        File.WriteAllText(
            Path.Combine(_folder, "yard", "box.conf"),
            "a = 1\ninclude \"../line.conf\"",
            Encoding.Unicode
        );
        var faults = new Faults();

        var root = HoconReader.Read(Path.Combine(_folder, ".", "line.conf"), new DiskFiles(), faults);

        Assert.Equal(new Place(Path.Combine(_folder, "yard", "box.conf"), 1, 1), Assert.Single(root.Fields).Place);
        Assert.Contains("cycle", Assert.Single(faults.All).Message);
    }

    [Fact]
    public void A_relative_name_stays_relative() =>
        Assert.Equal(Path.Combine("config", "b.conf"), new DiskFiles().Resolve("./config/yard/a.conf", "../b.conf"));

    private static void AssertRefused(string expected, Func<string> read) =>
        Assert.Contains(expected, Assert.Throws<BadInputException>(read).Message);
}
