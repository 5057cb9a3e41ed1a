namespace Tappet.Node;

/// <summary>Numbers the editions of Tappet's rules. Journals and packets say which wrote them.</summary>
internal static class RulesVersion
{
    /// <summary>
    /// It rises with each migration, which is with any change to what stored facts are called or mean.
    /// </summary>
    public const int Current = 2;

    /// <summary>The oldest version whose link messages mean just what this one's do.</summary>
    public const int OldestPeer = 1;

    /// <summary>That of a journal or a packet that states none.</summary>
    public const int First = 1;
}
