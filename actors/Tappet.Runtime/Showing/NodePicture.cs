namespace Tappet.Runtime;

/// <summary>Everything that is shown, at one instant.</summary>
/// <param name="Number">That of the last news that it includes.</param>
internal sealed record NodePicture(long Number, NodeStatus Status, IReadOnlyList<ItemState> Items, FieldView Field)
{
    public IReadOnlyList<Note> Notes { get; init; } = [];
}
