namespace Tappet.Node;

/// <summary>
/// An entry is sound, but holds something that this version does not know. The message ends a sentence about it.
/// </summary>
internal sealed class UnknownEntryException(string message) : Exception(message);
