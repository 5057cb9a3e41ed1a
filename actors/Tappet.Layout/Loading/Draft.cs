using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>What all readers share while one railway is being read.</summary>
internal sealed class Draft
{
    private readonly Dictionary<Item, string> laterDescriptions = [];

    public Draft(Faults reported, SyntaxDamage damage)
    {
        DefiniteFaults = reported;
        Damage = damage;
        Faults = damage.Any ? new Faults() : reported;
        Names = new NameTable(Faults, DefiniteFaults, damage);
        Levers = new LeverDuties(Faults);
    }

    /// <summary>
    /// Faults in how the parts fit together. After a fault of syntax they may only follow from it, and are not shown.
    /// </summary>
    public Faults Faults { get; }

    /// <summary>
    /// Faults that are plain from one key or value, whatever is wrong elsewhere. They are always shown.
    /// </summary>
    public Faults DefiniteFaults { get; }

    public SyntaxDamage Damage { get; }

    public NameTable Names { get; }

    public LeverDuties Levers { get; }

    /// <summary>The signals that are only indicators, and so have no routes.</summary>
    public HashSet<Item> Indicators { get; } = [];

    public List<Listing> Listings { get; } = [];

    /// <summary>The fields that only describe, and so are left out of the canonical form.</summary>
    public HashSet<HoconField> Remarks { get; } = new(ReferenceEqualityComparer.Instance);

    public ValueReadings Readings { get; } = new();

    /// <inheritdoc cref="Railway.Rows"/>
    public Dictionary<Item, int> Rows { get; } = [];

    /// <inheritdoc cref="Railway.Derivable"/>
    public Dictionary<Item, IReadOnlyList<Route>> Derivable { get; } = [];

    /// <summary>Adds to an item's listing what was learnt after it was listed.</summary>
    public void Describe(Item item, string more)
    {
        if (more.Length > 0)
        {
            laterDescriptions.TryAdd(item, more);
        }
    }

    /// <summary>The listing with what <see cref="Describe"/> has added to it.</summary>
    public Listing Completed(Listing listing)
    {
        if (!laterDescriptions.TryGetValue(listing.Item, out string? more))
        {
            return listing;
        }

        return listing with
        {
            Description = $"{listing.Description}; {more}",
        };
    }
}
