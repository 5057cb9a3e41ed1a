namespace Tappet.Formats.Importing;

internal enum NoteKind
{
    /// <summary>The file does not say, so it was made up.</summary>
    Assumed,

    /// <summary>The file says, and the result does not.</summary>
    NotCarriedOver,

    /// <summary>The file says, and the result says it another way.</summary>
    Changed,
}

/// <param name="Items">What it is true of, if not of the whole file.</param>
internal sealed record ImportNote(NoteKind Kind, string Text, IReadOnlyList<string> Items)
{
    public override string ToString() => Items.Count == 0 ? $"{Text}." : $"{Text}: {string.Join(", ", Items)}.";
}

/// <summary>All the ways in which an imported railway is not simply its file.</summary>
internal sealed class ImportNotes
{
    private readonly Dictionary<(NoteKind Kind, string Text), SortedSet<string>> noted = [];

    /// <summary>In an order that does not depend on the file's.</summary>
    public IReadOnlyList<ImportNote> All =>
        [
            .. noted
                .OrderBy(each => each.Key.Kind)
                .ThenBy(each => each.Key.Text, StringComparer.Ordinal)
                .Select(each => new ImportNote(each.Key.Kind, each.Key.Text, [.. each.Value])),
        ];

    public void Assumed(string text, string? item = null) => Add(NoteKind.Assumed, text, item);

    public void Dropped(string text, string? item = null) => Add(NoteKind.NotCarriedOver, text, item);

    public void Changed(string text, string? item = null) => Add(NoteKind.Changed, text, item);

    private void Add(NoteKind kind, string text, string? item)
    {
        noted.TryAdd((kind, text), new(NaturalOrder.Instance));
        if (item is not null)
        {
            noted[(kind, text)].Add(string.Concat(item.Select(letter => char.IsControl(letter) ? ' ' : letter)));
        }
    }
}

internal static class NoteKinds
{
    public static string Title(this NoteKind kind) => kind == NoteKind.NotCarriedOver ? "Not carried over" : $"{kind}";
}
