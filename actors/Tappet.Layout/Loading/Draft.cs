using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>What all readers share while one railway is being read.</summary>
internal sealed class Draft
{
    public Draft(Faults reported, SyntaxDamage damage)
    {
        Slips = reported;
        Damage = damage;
        Faults = damage.Any ? new Faults() : reported;
        Names = new NameTable(Faults, Slips, damage);
        Levers = new LeverDuties(Faults);
    }

    /// <summary>
    /// Faults in how the parts fit together. After a fault of syntax they may be only its echoes, and are not shown.
    /// </summary>
    public Faults Faults { get; }

    /// <summary>
    /// Faults that are plain from one key or value, whatever is wrong elsewhere. They are always shown.
    /// </summary>
    public Faults Slips { get; }

    public SyntaxDamage Damage { get; }

    public NameTable Names { get; }

    public LeverDuties Levers { get; }

    /// <summary>The signals that are only indicators, and so have no routes.</summary>
    public HashSet<Item> Indicators { get; } = [];

    public List<Listing> Listings { get; } = [];

    /// <summary>The fields that only describe, and so are left out of the canonical form.</summary>
    public HashSet<HoconField> Remarks { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>What was learnt of items after they were listed.</summary>
    public Dictionary<Item, string> Postscripts { get; } = [];

    /// <inheritdoc cref="Railway.Rows"/>
    public Dictionary<Item, int> Rows { get; } = [];

    /// <inheritdoc cref="Railway.Derivable"/>
    public Dictionary<Item, IReadOnlyList<Route>> Derivable { get; } = [];

    public void Describe(Item item, string more) => _ = more.Length > 0 && Postscripts.TryAdd(item, more);
}
