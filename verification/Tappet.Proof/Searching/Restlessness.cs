namespace Tappet.Proof;

/// <summary>
/// Rules that undo each other for ever. Nothing proves that there are none, but a search that meets them has found a
/// fault.
/// </summary>
internal static class Restlessness
{
    public const string Text = "the actors never come to rest";

    public static Property Property { get; } = new("comes-to-rest", "The actors finish answering each command.", []);
}
