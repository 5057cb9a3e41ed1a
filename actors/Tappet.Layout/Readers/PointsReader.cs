using Tappet.Layout.Loading;

namespace Tappet.Layout.Readers;

internal sealed class PointsReader(List<Section> locations)
{
    private static readonly TimeSpan UsualThrow = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan LongestThrow = TimeSpan.FromSeconds(10);

    private readonly List<Declaration> declared = Declaration.In(locations, "points", Kinds.Points, "lever", "box", "throw-time", "self-normalising");

    public List<PointSet> Read(TrackPlan plan)
    {
        var tracksOf = plan.Tracks.SelectMany(track => track.Points.Select(points => (points, track.Id))).ToLookup(each => each.points, each => each.Id);
        List<PointSet> sets = [];
        foreach (var (id, data) in declared)
        {
            if (plan.IsWhole && !tracksOf.Contains(id))
            {
                data.Fault(data.Place, $"{id} lie in no track", $"Name them on a side of a track, as in down {{ points = {id.Name}, normal = A, reverse = B }}.");
            }

            var throwTime = data.Duration("throw-time", LongestThrow);
            var selfNormalising = data.YesOrNo("self-normalising") ?? false;
            if (Control.Read(data) is not { } control)
            {
                continue;
            }

            if (control.Kind == Kinds.Lever)
            {
                data.Draft.Levers.Assign(control, Control.Works, id, data.PlaceOf("lever"));
            }

            // A ground frame's lever moves its points by rodding, so they are over when it is.
            var usual = data.Draft.Levers.IsInGroundFrame(control) ? TimeSpan.Zero : UsualThrow;
            sets.Add(new PointSet(id, control, throwTime ?? usual) { SelfNormalising = selfNormalising });
            data.List(id, Wording.Clauses(("in", Wording.Names(tracksOf[id])), ("worked by", control.SeenFrom(id)), ("", selfNormalising ? "self-normalising" : null)));
        }

        return sets;
    }
}
