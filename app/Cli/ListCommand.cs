using System.CommandLine;
using Tappet.Layout;
using Tappet.Layout.Text;

namespace Tappet.App.Cli;

internal sealed class ListCommand : Subcommand
{
    private readonly RailwayArgument railwayName = new();
    private readonly Option<bool> assumedOnly = new("--assumed")
    {
        Description = "List only what is wholly or partly assumed.",
    };

    public ListCommand()
        : base("list", "List a railway's equipment, each item with its source or what is assumed about it.")
    {
        Add(railwayName);
        Add(assumedOnly);
        Add(new JsonOption());
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        var railway = call.Load(railwayName);
        var listings = railway.Listings.Where(listing => listing.Assumed is not null || !call.Value(assumedOnly));
        if (call.WantsJson)
        {
            call.WriteJson(
                new
                {
                    Railway = railway.Name,
                    Items = listings.Select(each => new
                    {
                        each.Item.Location,
                        each.Item.Kind,
                        each.Item.Name,
                        each.Description,
                        each.Source,
                        each.Assumed,
                        each.Place.File,
                        each.Place.Line,
                    }),
                    railway.Assumptions,
                }
            );
        }
        else
        {
            Write(call.Out, railway, listings);
        }

        return Task.FromResult(ExitCode.Fine);
    }

    private static void Write(TextWriter output, Railway railway, IEnumerable<Listing> listings)
    {
        foreach (var location in listings.GroupBy(listing => listing.Item.Location))
        {
            output.WriteLine(location.Key.Length == 0 ? "the whole railway" : $"at {location.Key}");
            foreach (var listing in location)
            {
                string description = Labelled(": ", listing.Description);
                string source = Labelled("\n      source: ", listing.Source);
                string assumed = Labelled("\n      assumed: ", listing.Assumed);
                output.WriteLine($"  {listing.Item}{description}{source}{assumed}");
            }
        }

        foreach (var (name, wording) in railway.Assumptions)
        {
            output.WriteLine($"assumption {name}: {wording}");
        }
    }

    private static string Labelled(string label, string? text) =>
        string.IsNullOrEmpty(text) ? string.Empty : label + text;
}
