namespace Tappet.Node;

/// <summary>The journal cannot be used. The message is whole sentences for the user.</summary>
internal sealed class JournalException(string message, Exception? cause = null) : Exception(message, cause);
