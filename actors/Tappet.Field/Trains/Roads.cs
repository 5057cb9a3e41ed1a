using Tappet.Layout.Text;

namespace Tappet.Field;

/// <summary>Judges the warning that each road gets, from where trains are and when the lights came on.</summary>
internal sealed class Roads(Scheme scheme, Topology topology)
{
    private static readonly TimeSpan Rounding = TimeSpan.FromMilliseconds(10);

    private readonly ILookup<Item, Crossing> crossings = scheme
        .Crossings.SelectMany(crossing => crossing.Tracks.Select(track => (track, crossing)))
        .ToLookup(each => each.track, each => each.crossing);

    /// <summary>
    /// Judges each road that a train's head has just run over, giving null for one that had its full warning.
    /// </summary>
    public IEnumerable<Incident?> Passed(Train train, double start, double to, Lineside lineside, TimeSpan now) =>
        from crossing in crossings[train.Front.Track]
        let road = Math.Abs(crossing.Kilometrage - topology[train.Front.Track].Kilometrage(train.Front.In.Side))
        where (road > start || start <= Driver.OntoTrack) && road <= to
        let reached = now - TimeSpan.FromSeconds((to - road) / train.Speed)
        let warned = reached - lineside.WarningSince(crossing.Id) ?? TimeSpan.Zero
        where reached - train.Since >= crossing.AdvanceWarning + crossing.Warning
        select warned + Rounding >= crossing.Warning ? null : ShortWarning(train, crossing, warned, now);

    private static Incident ShortWarning(Train train, Crossing crossing, TimeSpan warned, TimeSpan now)
    {
        double seconds = Math.Max(warned.TotalSeconds, 0);
        string due = Quantities.Format(crossing.Warning);
        string text = $"train {train.Name} reached {crossing.Id} after {seconds:0.#}s of warning, not {due}";
        return new Incident(IncidentKind.ShortWarning, crossing.Id, now, text);
    }
}
