namespace Tappet.Layout.Text;

/// <summary>A position in a text file. Lines and columns count from 1, and a tab is one column.</summary>
internal readonly record struct Place(string File, int Line, int Column)
{
    /// <summary>Where a fault in the file as a whole is reported.</summary>
    public static Place StartOf(string file) => new(file, 1, 1);

    public override string ToString() => $"{File}:{Line}:{Column}";
}
