namespace Tappet.Layout.Text;

/// <summary>Lines up plain text. Nothing is wrapped, so a row can be found with grep.</summary>
internal static class Columns
{
    public static void Write(TextWriter output, IReadOnlyList<string[]> rows)
    {
        var widths = rows.SelectMany(row => row.Index())
            .AggregateBy(cell => cell.Index, 0, (width, cell) => Math.Max(width, cell.Item.Length))
            .ToDictionary();
        foreach (string[] row in rows)
        {
            output.WriteLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }
    }
}
