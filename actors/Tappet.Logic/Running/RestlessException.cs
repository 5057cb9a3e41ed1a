namespace Tappet.Logic;

/// <summary>Rules keep firing with no time passing, so they must be undoing each other.</summary>
internal sealed class RestlessException(string message) : InvalidOperationException(message);
