using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Text;

public class FaultsTests
{
    [Fact]
    public void Faults_are_thrown_in_reading_order_without_repeats()
    {
        var faults = new Faults();
        faults.ThrowIfAny();
        faults.Add(new Place("b.conf", 1, 1), "third");
        faults.Add(new Place("a.conf", 10, 1), "second.");
        faults.Add(new Place("a.conf", 9, 5), "first", "Mend it.");
        faults.Add(new Place("b.conf", 1, 1), "third");

        var thrown = Assert.Throws<BadInputException>(faults.ThrowIfAny);

        Assert.Equal(3, thrown.Faults.Count);
        Assert.Equal("a.conf:9:5: first. Mend it.\na.conf:10:1: second.\nb.conf:1:1: third.", thrown.Message);
    }

    [Fact]
    public void A_flood_shows_the_earliest_and_counts_the_rest()
    {
        var faults = new Faults();
        for (var line = 20_000; line > 0; line--)
        {
            faults.Add(new Place("a.conf", line, 1), "wrong");
        }

        Assert.Equal(Enumerable.Range(1, Faults.MaxShown + 1), faults.All.Select(fault => fault.Place.Line));
        Assert.Equal("and 19900 more", faults.All[^1].Message);
    }
}
