namespace Tappet.Layout.Text;

/// <summary>
/// A folder that a command fills. It is made before the work starts, so that a bad path costs no time.
/// </summary>
internal sealed class OutputFolder
{
    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);

    /// <exception cref="UsageException">It cannot be made.</exception>
    public OutputFolder(string path)
    {
        Path = path;
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"\"{path}\" cannot be used as a folder: {failure.Message}");
        }
    }

    public string Path { get; }

    /// <summary>The path of a file named after something in a railway's data. No two calls give the same one.</summary>
    public string FileFor(string name, string extension)
    {
        var letters = name.Take(120).Select(each => char.IsLetterOrDigit(each) || each is '-' or '.' ? each : '_');
        string stem = string.Concat(letters).TrimStart('.');
        string unique = stem;
        for (int copy = 2; !taken.Add(unique); copy++)
        {
            unique = $"{stem}-{copy}";
        }

        return System.IO.Path.Combine(Path, unique + extension);
    }
}
