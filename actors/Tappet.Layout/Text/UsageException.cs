namespace Tappet.Layout.Text;

/// <summary>
/// What was asked for cannot be done, for a reason that has no place in a file. The message is whole sentences.
/// </summary>
internal sealed class UsageException(string message) : Exception(message);
