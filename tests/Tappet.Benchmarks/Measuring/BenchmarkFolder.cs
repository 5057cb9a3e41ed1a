using Tappet.Layout;

namespace Tappet.Benchmarks;

/// <summary>A temporary folder for one benchmark's files.</summary>
internal sealed class BenchmarkFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("tappet-benchmark");

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public string NewFolder() => folder.CreateSubdirectory($"{Guid.NewGuid():N}").FullName;

    /// <summary>Writes a line of passing loops, and gives its path.</summary>
    public string Loops(int count)
    {
        string file = PathOf($"{count}-loops.conf");
        File.WriteAllText(file, PassingLoops.Write(count));
        return file;
    }

    public void Dispose() => folder.Delete(recursive: true);
}
