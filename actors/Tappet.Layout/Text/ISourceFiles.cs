namespace Tappet.Layout.Text;

/// <summary>Where a file and the files it includes come from.</summary>
internal interface ISourceFiles
{
    /// <exception cref="BadInputException">The file is missing or is not readable text.</exception>
    string Read(string name);

    /// <summary>The name, without <c>.</c> or needless <c>..</c> steps, of a file named from within another.</summary>
    string Resolve(string includingFile, string included);
}
