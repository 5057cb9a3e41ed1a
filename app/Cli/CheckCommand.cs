namespace Tappet.App.Cli;

internal sealed class CheckCommand : Subcommand
{
    private readonly RailwayArgument railwayName = new();

    public CheckCommand()
        : base("check", "Validate a railway's data, and report every fault in it.")
    {
        Add(railwayName);
        Add(new JsonOption());
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        var railway = call.Load(railwayName);
        int actors = railway.BuildInterlocking().Network.Machines.Count;
        int assumed = railway.Listings.Count(listing => listing.Assumed is not null);
        var items = new SortedDictionary<string, int>(railway.Listings.CountBy(listing => listing.Item.Kind).ToDictionary(), StringComparer.Ordinal);
        if (call.WantsJson)
        {
            call.WriteJson(new { Railway = railway.Name, Faults = Array.Empty<object>(), railway.Locations, Items = items, Assumed = assumed, Actors = actors });
        }
        else
        {
            call.Out.WriteLine($"{railway.Name}: no faults in the data.");
            Columns.Write(call.Out, [
                ["  locations", string.Join(", ", railway.Locations.Select(location => location.Id))],
                ["  items", string.Join(", ", items.Select(kind => $"{kind.Key} {kind.Value}"))],
                ["  assumed", $"{assumed} of {railway.Listings.Count} items, wholly or partly"],
                ["  actors", $"{actors}"],
            ]);
        }

        return Task.FromResult(ExitCode.Fine);
    }
}
