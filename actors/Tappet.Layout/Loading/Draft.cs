using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>What all readers share while one railway is being read.</summary>
internal sealed class Draft(Faults faults)
{
    public Faults Faults { get; } = faults;

    public NameTable Names { get; } = new(faults);

    public LeverDuties Levers { get; } = new(faults);

    public List<Listing> Listings { get; } = [];

    /// <summary>The fields that only describe, and so are left out of the canonical form.</summary>
    public HashSet<HoconField> Remarks { get; } = new(ReferenceEqualityComparer.Instance);
}
