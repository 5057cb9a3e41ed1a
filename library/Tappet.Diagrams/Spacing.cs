namespace Tappet.Diagrams;

/// <summary>
/// Positions along one axis, each as far left as the rules so far allow. A rule that contradicts earlier ones
/// is left out, so they are given in order of importance.
/// </summary>
internal sealed class Spacing(int count)
{
    private const double Tolerance = 0.01;

    private readonly double[] positions = new double[count];
    private readonly List<(int To, double Gap)>[] rules =
    [
        .. Enumerable.Range(0, count).Select(_ => new List<(int, double)>()),
    ];

    /// <summary>A rule that would push anything beyond this is left out too.</summary>
    public double Limit { get; set; } = double.MaxValue;

    public double Width => positions.Max();

    public double this[int number]
    {
        get => positions[number];
        set => positions[number] = value;
    }

    /// <summary>
    /// Keeps one thing at least a gap to the right of another. A gap below zero limits how far to the left it may be.
    /// </summary>
    public void Keep(int left, int right, double gap)
    {
        Dictionary<int, double> before = [];
        Queue<(int Number, double Least)> pushes = new([(right, positions[left] + gap)]);
        while (pushes.TryDequeue(out var push))
        {
            if (push.Least <= positions[push.Number] + Tolerance)
            {
                continue;
            }

            if (push.Number == left || push.Least > Limit)
            {
                foreach (var (number, position) in before)
                {
                    positions[number] = position;
                }

                return;
            }

            before.TryAdd(push.Number, positions[push.Number]);
            positions[push.Number] = push.Least;
            rules[push.Number].ForEach(rule => pushes.Enqueue((rule.To, push.Least + rule.Gap)));
        }

        rules[left].Add((right, gap));
    }
}
