using Tappet.Layout.Conditions;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>Areas: who may issue authorities, and over which tracks.</summary>
internal sealed class AreaReader(List<ConfigObject> locations)
{
    private const int MostAtOnce = 12;

    private static readonly string[] Keys = ["locations", "tracks", "issued-from", "at-once", "authorities"];

    private readonly List<Declaration> declared = Declaration.In(locations, "areas", Kinds.Area, Keys);

    public List<Area> Read(TrackPlan plan)
    {
        // A track that an area names belongs to it, even in a location that another area has.
        Dictionary<Item, Declaration> named = [];
        Dictionary<string, Declaration> located = [];
        foreach (var area in declared)
        {
            var data = area.Data;
            Assign(area, named, data.Mentions("tracks", Kinds.Track));
            Assign(area, located, data.Mentions("locations", name => data.FindLocation(name.Text, name.Place)));
        }

        var tracks = plan
            .Tracks.Select(track => track.Id)
            .ToLookup(track => named.GetValueOrDefault(track) ?? located.GetValueOrDefault(track.Location));
        return [.. declared.Select(area => Read(area, [.. tracks[area]], plan.IsWhole))];
    }

    private static void Assign<T>(Declaration area, Dictionary<T, Declaration> owners, List<Mention<T>> mentions)
        where T : class
    {
        foreach (var (value, place) in mentions)
        {
            if (!owners.TryAdd(value, area))
            {
                area.Data.Fault(
                    place,
                    $"{value} is already in {owners[value].Id}",
                    "One area issues for each place: remove it from the other."
                );
            }
        }
    }

    private static Area Read(Declaration declaration, List<Item> tracks, bool isPlanWhole)
    {
        var (id, data) = declaration;
        if (tracks.Count == 0 && isPlanWhole && !data.Draft.DefiniteFaults.Any)
        {
            data.Lacks($"{id} has no tracks", "Give it \"locations\" or \"tracks\".");
        }

        var issuers = ReadIssuers(data);
        var strangers = data.Draft.Names.Locations.Except(issuers.Select(each => each.Location));
        data.Require("authorities", "{ toa.protection = [blocking] }");
        var rules = data.Table("authorities").Select(field => AuthorityRuleReader.Read(declaration, field));
        var area = new Area(id, tracks, [.. rules.OfType<AuthorityRule>()])
        {
            Capacity = Math.Max(data.Count("at-once", MostAtOnce) ?? Area.UsualCapacity, 1),
            Issuers = issuers,
            Strangers = [.. strangers.Order(StringComparer.Ordinal)],
        };
        declaration.List(Describe(area));
        return area;
    }

    private static List<(string Location, Condition? While)> ReadIssuers(ConfigObject data)
    {
        if (!data.Has("issued-from"))
        {
            return [(data.Location, null)];
        }

        List<(string Location, Condition? While)> issuers = [];
        foreach (var field in data.Table("issued-from"))
        {
            var text = data.AsText(field.Value, field.Key);
            var condition = text is null || Spelling.Key(text.Text) == "always" ? null : data.Condition(text);
            issuers.Add((data.FindLocation(field.Key, field.Place) ?? data.Location, condition));
        }

        return issuers;
    }

    private static string Describe(Area area)
    {
        var covered = area.Tracks.Select(track => track.Location).Distinct();
        var issuers = area.Issuers.Select(each =>
            each.While is null ? each.Location : $"{each.Location} while {each.While}"
        );
        return Wording.Clauses(
            ("", $"{area.Tracks.Count} tracks in {string.Join(", ", covered)}"),
            ("issued from", string.Join(", ", issuers))
        );
    }
}
