using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout;

/// <summary>
/// Gives checked railways. Bad data throws a <see cref="BadInputException"/> that holds all its faults.
/// </summary>
internal static class Railways
{
    private const string Folder = "config/";
    private const string Extension = ".conf";

    private static readonly ResourceFiles Embedded = new(typeof(Railways).Assembly, Folder);

    public static IReadOnlyList<string> BuiltIn { get; } =
    [.. Embedded.Names.Select(name => name[Folder.Length..^Extension.Length]).Where(name => !name.Contains('/'))];

    public static Railway Load(string nameOrPath)
    {
        if (BuiltIn.FirstOrDefault(name => Spelling.Key(name) == Spelling.Key(nameOrPath)) is { } builtIn)
        {
            return Read(Folder + builtIn + Extension, Embedded, builtIn);
        }

        if (Path.Exists(nameOrPath) || nameOrPath.AsSpan().ContainsAny("./\\"))
        {
            return Read(nameOrPath, new DiskFiles());
        }

        var choices = $"Give the path of a {Extension} file, or one of: {string.Join(", ", BuiltIn)}.";
        throw new BadInputException(
            Place.StartOf(nameOrPath),
            $"there is no railway named {Spelling.Quote(nameOrPath)}",
            Spelling.Nearest(nameOrPath, BuiltIn) is { } nearest
                ? $"Did you mean {Spelling.Quote(nearest)}? {choices}"
                : choices
        );
    }

    /// <summary>
    /// Text has no folder, so it never reads the disk. It may include built-in files, such as <c>locations/x.conf</c>.
    /// </summary>
    public static Railway Parse(string hocon, string fileName = "railway.conf") =>
        Read(fileName, new GivenText(fileName, hocon));

    /// <param name="builtIn">See <see cref="RailwaySource.BuiltIn"/>.</param>
    public static Railway Read(string file, ISourceFiles files, string? builtIn = null)
    {
        var faults = new Faults();
        var damage = new SyntaxDamage();
        var recorder = new SourceRecorder(files);
        var root = HoconReader.Read(file, recorder, faults, damage, refusesUnmet: true);
        var source = recorder.Source with { BuiltIn = builtIn };
        return RailwayReader.Read(root, source, faults, damage);
    }

    private sealed class GivenText(string file, string text) : ISourceFiles
    {
        public string Read(string name) => name == file ? text : Embedded.Read(name);

        public string Resolve(string includingFile, string included) =>
            includingFile == file && included == Path.GetFileName(file)
                ? file
                : Embedded.Resolve(includingFile == file ? Folder : includingFile, included);
    }
}
