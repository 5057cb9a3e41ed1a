using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Loading;

public class BuiltInTests
{
    public static TheoryData<string> Names => [.. Railways.BuiltIn];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_built_in_builds_and_says_where_every_item_comes_from(string name)
    {
        var railway = Railways.Load(name);

        Assert.NotEmpty(railway.BuildInterlocking().Network.Machines);
        Assert.Empty(
            railway
                .Listings.Where(listing => listing is { Source: null, Assumed: null })
                .Select(listing => listing.Item.Path)
        );
    }

    [Fact]
    public void A_name_is_matched_without_regard_to_case() => Assert.Equal("Lithgow", Railways.Load("LITHGOW").Name);

    [Fact]
    public void An_unknown_name_suggests_the_built_ins()
    {
        var fault = Assert.Single(Assert.Throws<BadInputException>(() => Railways.Load("lithgwo")).Faults);

        Assert.StartsWith("Did you mean \"lithgow\"?", fault.Suggestion);
        Assert.All(Railways.BuiltIn, name => Assert.Contains(name, fault.Suggestion));
    }
}
