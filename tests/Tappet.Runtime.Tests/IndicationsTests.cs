namespace Tappet.Runtime.Tests;

public sealed class IndicationsTests
{
    [Fact]
    public void A_reader_that_falls_behind_the_ring_is_told_so_and_holds_nothing_up()
    {
        var indications = new Indications();
        var stalled = indications.WhenAfter(0);
        for (int change = 1; change <= Indications.Kept + 1; change++)
        {
            indications.Show(new ItemState(Lithgow.Item("lever", "3"), $"{change}"));
        }

        Assert.True(stalled.IsCompleted);
        Assert.Null(indications.After(0));
        Assert.Equal(
            Enumerable.Range(2, Indications.Kept).Select(change => $"{change}"),
            indications.After(1).Cast<ItemState>().Select(item => item.State)
        );
    }
}
