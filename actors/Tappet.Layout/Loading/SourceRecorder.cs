using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>Reads files for a railway, and keeps what it has read.</summary>
internal sealed class SourceRecorder(ISourceFiles files) : ISourceFiles
{
    private readonly OrderedDictionary<string, SourceText> read = [];

    public RailwaySource Source => new([.. read.Values]);

    /// <summary>A file that is included twice is read once, so that what is kept is what was used.</summary>
    public string Read(string name)
    {
        if (!read.TryGetValue(name, out var file))
        {
            file = new(name, files.Read(name), []);
            read.Add(name, file);
        }

        return file.Text;
    }

    public string Resolve(string includingFile, string included)
    {
        string name = files.Resolve(includingFile, included);
        read.GetValueOrDefault(includingFile)?.Includes[included] = name;
        return name;
    }
}
