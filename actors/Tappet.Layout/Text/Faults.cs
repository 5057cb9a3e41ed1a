namespace Tappet.Layout.Text;

/// <summary>Collects faults, so that the user sees them all in one run.</summary>
internal sealed class Faults
{
    public const int MaxShown = 100;

    // More are kept than shown so that repeats do not inflate "and N more".
    private const int MaxKept = 10_000;

    private readonly SortedSet<Fault> kept = new(Comparer<Fault>.Create(InReadingOrder));
    private int dropped;

    public bool Any => kept.Count > 0;

    public int Count => kept.Count + dropped;

    /// <summary>The first <see cref="MaxShown"/> faults by place, then one that counts the rest.</summary>
    public IReadOnlyList<Fault> All =>
        Count <= MaxShown
            ? [.. kept]
            : [.. kept.Take(MaxShown), new Fault(kept.ElementAt(MaxShown).Place, $"and {Count - MaxShown} more")];

    public void Add(Place place, string message, string? suggestion = null) =>
        Add(new Fault(place, message, suggestion));

    public void Add(Fault fault)
    {
        if (kept.Add(fault) && kept.Count > MaxKept)
        {
            kept.Remove(kept.Max!);
            dropped++;
        }
    }

    public void ThrowIfAny()
    {
        if (Any)
        {
            throw new BadInputException(All);
        }
    }

    private static int InReadingOrder(Fault a, Fault b)
    {
        var order = string.CompareOrdinal(a.Place.File, b.Place.File);
        if (order == 0)
        {
            order = (a.Place.Line, a.Place.Column).CompareTo((b.Place.Line, b.Place.Column));
        }

        return order != 0 ? order : string.CompareOrdinal(a.Message, b.Message);
    }
}
