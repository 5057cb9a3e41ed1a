using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

internal sealed class PointsReader
{
    private static readonly TimeSpan UsualThrow = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan LongestThrow = TimeSpan.FromSeconds(10);

    private readonly List<Declaration> declared;
    private readonly Dictionary<Item, (Item? HandKey, (Button, Item)? OperatedBy)> fittings = [];

    public PointsReader(List<ConfigObject> locations)
    {
        declared = Declaration.In(
            locations,
            "points",
            Kinds.Points,
            "lever",
            "box",
            "throw-time",
            "self-normalising",
            "clipped",
            "booked-out",
            "hand-key",
            "operated-by"
        );
        foreach (var points in declared)
        {
            var (id, data) = points;
            if (data.Has("lever"))
            {
                data.Forbid("a lever works them", "hand-key", "operated-by");
            }

            var handKey = Declare(data, "hand-key", Kinds.Key, $"cuts the power to {id}, for winding by hand");
            fittings.Add(id, (handKey, DeclareButton(points)));
        }
    }

    public List<PointSet> Read(TrackPlan plan)
    {
        var tracksOf = plan
            .Tracks.SelectMany(track => track.Points.Select(points => (points, track.Id)))
            .ToLookup(each => each.points, each => each.Id);
        List<PointSet> sets = [];
        foreach (var (id, data) in declared)
        {
            if (plan.IsWhole && !tracksOf.Contains(id))
            {
                data.Fault(
                    data.Place,
                    $"{id} lie in no track",
                    $"Name them on a side of a track, as in down {{ points = {id.Name}, normal = A, reverse = B }}."
                );
            }

            var throwTime = data.Duration("throw-time", LongestThrow);
            var selfNormalising = data.YesOrNo("self-normalising") ?? false;
            var isClipped = data.YesOrNo("clipped") ?? false;
            var isBookedOut = data.YesOrNo("booked-out") ?? false;
            if (ControlledBy.Read(data) is not { } control)
            {
                continue;
            }

            if (control.Kind == Kinds.Lever)
            {
                data.Draft.Levers.Assign(control, ControlledBy.Works, id, data.PlaceOf("lever"));
            }

            // A ground frame's lever moves its points by rodding, so they are over when it is.
            var usual = data.Draft.Levers.IsInGroundFrame(control) ? TimeSpan.Zero : UsualThrow;
            var set = new PointSet(id, control, throwTime ?? usual)
            {
                SelfNormalising = selfNormalising,
                IsClipped = isClipped,
                IsBookedOut = isBookedOut,
                HandKey = fittings[id].HandKey,
                OperatedBy = fittings[id].OperatedBy,
            };
            sets.Add(set);
            data.List(id, Describe(set, tracksOf[id]));
        }

        return sets;
    }

    private static string Describe(PointSet set, IEnumerable<Item> tracks) =>
        Wording.Clauses(
            ("in", Wording.Names(tracks)),
            ("worked by", set.WorkedBy.SeenFrom(set.Id)),
            ("", set.SelfNormalising ? "self-normalising" : null),
            ("", set.IsClipped ? "clipped" : null),
            ("", set.IsBookedOut ? "booked out" : null)
        );

    private static Item? Declare(
        ConfigObject data,
        string key,
        string kind,
        string description,
        ConfigObject? parent = null
    )
    {
        if (data.Text(key) is not { } name)
        {
            return null;
        }

        var item = new Item(data.Location, kind, name.Text.Trim());
        if (!data.Draft.Names.Declare(item, name.Place))
        {
            return null;
        }

        data.List(item, description, parent);
        return item;
    }

    private static (Button, Item)? DeclareButton(Declaration points)
    {
        if (points.Data.Field("operated-by") is not { } field)
        {
            return null;
        }

        var data = points.Data.Open(field, $"the button of {points.Id}", "button", "hold", "lamp");
        data.Require("button", "\"operate points\"");
        data.Require("lamp", "\"points free\"");
        var hold = data.Duration("hold") ?? TimeSpan.Zero;
        var button = Declare(
            data,
            "button",
            Kinds.Button,
            $"lets {points.Id} move as they are called, when held for {Quantities.Format(hold)}",
            points.Data
        );
        var lamp = Declare(
            data,
            "lamp",
            Kinds.Lamp,
            $"flashes while {points.Id} are called and free to move",
            points.Data
        );
        if (button is not null)
        {
            data.Draft.Names.MarkStateless(button, $"it belongs to {points.Id}");
        }

        return button is null || lamp is null ? null : (new Button(button, hold), lamp);
    }
}
