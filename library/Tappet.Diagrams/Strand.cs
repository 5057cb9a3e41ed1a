namespace Tappet.Diagrams;

/// <summary>
/// Legs that run straight on from each other, and so share a row. Either end may slant off to a turnout in another
/// strand.
/// </summary>
internal sealed class Strand
{
    private Strand(Leg first)
    {
        for (var leg = first; leg is not null; leg = StraightOnFrom(leg))
        {
            Legs.Add(leg);
            if (!leg.Diverges)
            {
                leg.From.Strand = this;
            }

            if (!leg.Converges)
            {
                leg.To.Strand = this;
            }
        }
    }

    public List<Leg> Legs { get; } = [];

    /// <summary>From the top. A crossover has none.</summary>
    public int Row { get; set; }

    public Vertex First => Legs[0].From;

    public Vertex Last => Legs[^1].To;

    /// <summary>It only joins two other strands, and has nothing on it that needs a level place.</summary>
    public bool IsCrossover =>
        Legs.Count <= 2
        && Legs[0].Diverges
        && Legs[^1].Converges
        && First.Strand != Last.Strand
        && Legs.TrueForAll(leg => leg is { LeftSignal: null, RightSignal: null })
        && (Legs.Count == 1 || !Legs[0].To.IsTurnout);

    /// <summary>Where it passes from row to row.</summary>
    public IEnumerable<Slant> Slants =>
        IsCrossover
            ? [new(First, Last.Strand!, IsRightwards: true, (First.Order + Last.Order) / 2.0)]
            : new Slant[]
            {
                new(First, this, IsRightwards: true, First.Order),
                new(Last, this, IsRightwards: false, Last.Order),
            }.Where(slant => slant.Turnout.Strand != this);

    public static List<Strand> Of(TrackGraph graph) =>
        [
            .. graph
                .Legs.Where(leg => leg.From.Left.Count == 0 || leg.Diverges)
                .OrderBy(leg => leg.From.Order)
                .Select(leg => new Strand(leg)),
        ];

    public bool Spans(double order) => First.Order < order && order < Last.Order;

    public bool Overlaps(Strand other) => First.Order <= other.Last.Order && other.First.Order <= Last.Order;

    private static Leg? StraightOnFrom(Leg leg)
    {
        if (leg.Converges)
        {
            return null;
        }

        return leg.To.Right.Count > 1 ? leg.To.Straight : leg.To.Right.FirstOrDefault();
    }
}

/// <summary>A diagonal from a turnout to another strand's row.</summary>
/// <param name="Order">Where it comes among the vertices.</param>
internal sealed record Slant(Vertex Turnout, Strand To, bool IsRightwards, double Order)
{
    public Strand From => Turnout.Strand!;

    public int Rows => Math.Abs(From.Row - To.Row);

    public bool Passes(int row) => (row - From.Row) * (row - To.Row) < 0;

    /// <summary>How far to the right of its turnout it meets a row.</summary>
    public double OffsetAt(int row) => (IsRightwards ? 1 : -1) * Sizes.Slant * Math.Abs(row - From.Row);
}
