using Tappet.Formats.Tables;
using Tappet.Layout.Text;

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
        var items = new SortedDictionary<string, int>(
            railway.Listings.CountBy(listing => listing.Item.Kind).ToDictionary(),
            StringComparer.Ordinal
        );
        var differences = RouteDifferences.Of(railway);
        if (call.WantsJson)
        {
            call.WriteJson(
                new
                {
                    Railway = railway.Name,
                    Faults = Array.Empty<object>(),
                    railway.Locations,
                    Items = items,
                    Assumed = assumed,
                    Actors = actors,
                    RouteDifferences = differences,
                }
            );
        }
        else
        {
            call.Out.WriteLine($"{railway.Name}: no faults in the data.");
            Columns.Write(
                call.Out,
                [
                    ["  locations", string.Join(", ", railway.Locations.Select(location => location.Id))],
                    ["  items", string.Join(", ", items.Select(kind => $"{kind.Key} {kind.Value}"))],
                    ["  assumed", $"{assumed} of {railway.Listings.Count} items, wholly or partly"],
                    ["  actors", $"{actors}"],
                ]
            );
            if (railway.Derivable.Count > 0)
            {
                WriteDifferences(call.Out, differences);
            }
        }

        return Task.FromResult(ExitCode.Fine);
    }

    private static void WriteDifferences(TextWriter output, List<RouteDifference> differences)
    {
        output.WriteLine(
            differences.Count == 0
                ? "\nThe written routes are those that the track gives."
                : "\nWritten routes that differ from derived ones (verify says whether it matters)"
        );
        var rows = differences.Select(difference => new[] { $"  {difference.Route}", difference.Text });
        Columns.Write(output, [.. rows]);
    }
}
