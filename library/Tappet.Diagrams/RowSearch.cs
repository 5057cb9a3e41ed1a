namespace Tappet.Diagrams;

/// <summary>
/// Gives each strand a row, by annealing their order from top to bottom. The best order has the fewest lines crossing
/// and the shortest diagonals. The seed is fixed, so a railway always gets the same picture.
/// </summary>
internal sealed class RowSearch
{
    private const double CrossingCost = 40;
    private const double LeaningCost = 12;
    private const double HintCost = 1000;

    /// <summary>Bounds the work for a yard of any size.</summary>
    private const int MostComparisons = 3_000_000;

    private readonly Strand[] strands;
    private readonly Dictionary<Strand, int> numbers;
    private readonly int[][] beside;
    private readonly (int From, int To, int[] Spanned, double Weight)[] slants;
    private readonly (int Upper, int Lower, double Cost)[] wishes;

    /// <param name="leaning">Above zero for a strand that belongs near the top.</param>
    /// <param name="hint">The row that the data asks for.</param>
    private RowSearch(List<Strand> all, Func<Strand, int> leaning, Func<Strand, int?> hint)
    {
        strands = [.. all.Where(strand => !strand.IsCrossover)];
        numbers = strands.Index().ToDictionary(each => each.Item, each => each.Index);
        slants =
        [
            .. from strand in all
            from slant in strand.Slants
            select (
                numbers[slant.From],
                numbers[slant.To],
                Numbers(other => other.Spans(slant.Order)),
                strand.IsCrossover ? 3.0 : 2.0
            ),
        ];
        var joined = slants.SelectMany(slant => new[] { (slant.From, slant.To), (slant.To, slant.From) }).ToHashSet();
        bool AreBeside(Strand one, Strand other) =>
            other != one && (one.Overlaps(other) || joined.Contains((numbers[one], numbers[other])));
        beside = [.. strands.Select(one => Numbers(other => AreBeside(one, other)))];
        var leanings = Array.ConvertAll(strands, leaning.Invoke);
        var hints = Array.ConvertAll(strands, hint.Invoke);
        double CostOfSwapping(int upper, int lower)
        {
            if (hints[upper] < hints[lower])
            {
                return HintCost;
            }

            bool leanApart = leanings[upper] > leanings[lower] && leanings[upper] * leanings[lower] != 0;
            return leanApart ? LeaningCost : 0;
        }

        wishes =
        [
            .. from upper in Enumerable.Range(0, strands.Length)
            from lower in beside[upper]
            let cost = CostOfSwapping(upper, lower)
            where cost > 0
            select (upper, lower, cost),
            // All else being equal, a loop or siding hangs below the line that it leaves.
            .. slants.Select(slant => (slant.From, slant.To, 0.1)),
        ];
    }

    public static void Assign(List<Strand> strands, Func<Strand, int> leaning, Func<Strand, int?> hint) =>
        new RowSearch(strands, leaning, hint).Assign();

    private int[] Numbers(Func<Strand, bool> which) => [.. strands.Where(which).Select(strand => numbers[strand])];

    private void Assign()
    {
        var random = new Random(1);
        List<int> order = [.. Enumerable.Range(0, strands.Length)];
        int[] best = RowsFor(order);
        double least = Cost(best);
        double cost = least;
        int comparisonsPerStep = 1 + beside.Sum(each => each.Length) + slants.Sum(slant => slant.Spanned.Length);
        int steps = Math.Min(40 * strands.Length * strands.Length, MostComparisons / comparisonsPerStep);
        for (int step = 0; step < 3 * steps; step++)
        {
            var tried = Varied(order, random);
            int[] rows = RowsFor(tried);
            var triedCost = Cost(rows);
            var heat = CrossingCost * Math.Pow(0.01, (double)(step % steps) / steps);
            if (triedCost - cost <= -heat * Math.Log(random.NextDouble()))
            {
                order = tried;
                cost = triedCost;
                if (cost < least)
                {
                    best = rows;
                    least = cost;
                }
            }
        }

        int[] used = [.. best.Distinct().Order()];
        foreach (var (number, strand) in strands.Index())
        {
            strand.Row = Array.IndexOf(used, best[number]);
        }
    }

    /// <summary>
    /// A fan of sidings has to move or turn over as one, or it would never get past the lines beside it.
    /// </summary>
    private static List<int> Varied(List<int> order, Random random)
    {
        List<int> varied = [.. order];
        int start = random.Next(order.Count);
        var block = varied.GetRange(start, random.Next(2) == 0 ? 1 : 1 + random.Next(order.Count - start));
        varied.RemoveRange(start, block.Count);
        if (random.Next(2) == 0)
        {
            block.Reverse();
        }

        varied.InsertRange(random.Next(varied.Count + 1), block);
        return varied;
    }

    private int[] RowsFor(List<int> order)
    {
        int[] rows = new int[strands.Length];
        foreach (int strand in order)
        {
            int row = 1;
            foreach (int other in beside[strand])
            {
                row = Math.Max(row, rows[other] + 1);
            }

            rows[strand] = row;
        }

        // That packs them against the top, so those that hang from below are let down again.
        for (int place = order.Count - 1; place >= 0; place--)
        {
            var strand = order[place];
            var floor = int.MaxValue;
            var pull = 0;
            foreach (int other in beside[strand])
            {
                floor = rows[other] > rows[strand] ? Math.Min(floor, rows[other]) : floor;
            }

            foreach (var (from, to, _, _) in slants)
            {
                pull += from == strand || to == strand ? Math.Sign(rows[from + to - strand] - rows[strand]) : 0;
            }

            rows[strand] = pull > 0 ? floor - 1 : rows[strand];
        }

        return rows;
    }

    private double Cost(int[] rows)
    {
        double cost = rows.Max() - rows.Min();
        foreach (var (from, to, spanned, weight) in slants)
        {
            cost += weight * Math.Abs(rows[from] - rows[to]);
            foreach (int other in spanned)
            {
                cost += (rows[other] - rows[from]) * (rows[other] - rows[to]) < 0 ? CrossingCost : 0;
            }
        }

        foreach (var (upper, lower, price) in wishes)
        {
            cost += rows[upper] > rows[lower] ? price : 0;
        }

        return cost;
    }
}
