using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Loading;

/// <summary>The built-in files, each changed on its way to the reader.</summary>
internal sealed class LithgowFiles(Func<string, string, string> alter) : ISourceFiles
{
    public const string Main = "config/lithgow.conf";

    private static readonly ResourceFiles Embedded = new(typeof(Railways).Assembly, "config/");

    public static Railway Load(Func<string, string, string> alter) => Railways.Read(Main, new LithgowFiles(alter));

    public string Read(string name) => alter(name, Embedded.Read(name));

    public string Resolve(string includingFile, string included) => Embedded.Resolve(includingFile, included);
}
