using System.Reflection;

namespace Tappet.Layout.Text;

/// <summary>
/// Files embedded in an assembly, so that built-in railways work from any folder. A file's name is its whole logical
/// name, such as <c>config/lithgow.conf</c>, and only those that start with the prefix can be seen.
/// </summary>
internal sealed class ResourceFiles(Assembly assembly, string prefix) : ISourceFiles
{
    // A build on Windows puts backslashes into logical names that are made from folders.
    private readonly Dictionary<string, string> resources = assembly
        .GetManifestResourceNames()
        .Select(resource => KeyValuePair.Create(resource.Replace('\\', '/'), resource))
        .Where(file => file.Key.StartsWith(prefix, StringComparison.Ordinal))
        .ToDictionary();

    public IEnumerable<string> Names => resources.Keys.Order(StringComparer.Ordinal);

    public string Read(string name)
    {
        if (!resources.TryGetValue(name, out var resource))
        {
            throw new BadInputException(
                Place.StartOf(name),
                "there is no such built-in file",
                Spelling.DidYouMean(name, Names)
            );
        }

        using var stream = assembly.GetManifestResourceStream(resource)!;
        return TextFile.Read(stream, name);
    }

    public string Resolve(string includingFile, string included)
    {
        var steps = includingFile.Split('/').SkipLast(1).ToList();
        foreach (var step in included.Split('/', '\\'))
        {
            if (step == ".." && steps is [.., not ".."])
            {
                steps.RemoveAt(steps.Count - 1);
            }
            else if (step is not ("" or "."))
            {
                steps.Add(step);
            }
        }

        return string.Join('/', steps);
    }
}
