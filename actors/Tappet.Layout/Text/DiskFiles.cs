namespace Tappet.Layout.Text;

internal sealed class DiskFiles : ISourceFiles
{
    public string Read(string name) => TextFile.Read(name);

    public string Resolve(string includingFile, string included)
    {
        // Data written on Windows must load everywhere.
        var path = Path.Combine(Path.GetDirectoryName(includingFile) ?? "", included.Replace('\\', '/'));
        var full = Path.GetFullPath(path);

        // A relative name stays relative, so that faults name files as the user did.
        return Path.IsPathRooted(path) ? full : Path.GetRelativePath(Environment.CurrentDirectory, full);
    }
}
