namespace Tappet.Node;

/// <summary>Shuts out a node whose lease has passed to another, however sure it is that it still holds it.</summary>
internal sealed class Fence
{
    public long Highest { get; private set; }

    public bool Admits(long epoch)
    {
        Highest = Math.Max(Highest, epoch);
        return epoch == Highest;
    }
}
