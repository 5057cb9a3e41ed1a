namespace Tappet.Runtime.Tests;

/// <summary>Lithgow on a real node, worked from its yard box.</summary>
internal sealed class LiveLithgow(Scratch scratch)
    : LiveRailway(scratch, Lithgow.Railway, Lithgow.Interlocking, "lithgow-yard")
{
    public static async Task<LiveLithgow> StartAsync(Scratch scratch)
    {
        var live = new LiveLithgow(scratch);
        await live.Node.StartAsync();
        return live;
    }
}
