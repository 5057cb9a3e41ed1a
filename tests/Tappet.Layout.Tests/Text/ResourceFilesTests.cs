using System.Reflection;
using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Text;

public class ResourceFilesTests
{
    private readonly ResourceFiles _files = new(
        new AssemblyWith("config/line.conf", @"config/yard\box.conf", "web/panel.css"),
        "config/"
    );

    [Fact]
    public void Files_under_the_prefix_have_names_with_forward_slashes()
    {
        Assert.Equal(["config/line.conf", "config/yard/box.conf"], _files.Names);
        Assert.Equal("a = 1\n", _files.Read("config/yard/box.conf"));
    }

    [Fact]
    public void A_missing_file_suggests_another() =>
        Assert.Contains(
            "Did you mean \"config/line.conf\"?",
            Assert.Throws<BadInputException>(() => _files.Read("config/lime.conf")).Message
        );

    [Theory]
    [InlineData("./frame.conf", "config/yard/frame.conf")]
    [InlineData("../line.conf", "config/line.conf")]
    [InlineData("../../../../line.conf", "../../line.conf")]
    public void Names_are_relative_to_the_including_file(string included, string expected) =>
        Assert.Equal(expected, _files.Resolve("config/yard/box.conf", included));

    private sealed class AssemblyWith(params string[] resources) : Assembly
    {
        public override string[] GetManifestResourceNames() => resources;

        public override Stream GetManifestResourceStream(string name) =>
            resources.Contains(name) ? new MemoryStream([.. "a = 1\r\n"u8]) : null;
    }
}
