using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>
/// Which frame each lever is in, and what it works. The data says that at the points, signal or key, not at the lever.
/// </summary>
internal sealed class LeverDuties(Faults faults)
{
    private readonly Dictionary<Item, Item> frames = [];
    private readonly Dictionary<Item, Duty> duties = [];

    /// <param name="member">A lever, switch, release or hold.</param>
    public void Mount(Item member, Item frame) => frames[member] = frame;

    /// <summary>The box or ground frame that this is in, or null for other equipment.</summary>
    public Item? FrameOf(Item member) => frames.GetValueOrDefault(member);

    public bool IsInGroundFrame(Item member) => FrameOf(member)?.Kind == Kinds.Frame;

    /// <param name="verb">"works", "releases" or "accepts trains from".</param>
    public void Assign(Item lever, string verb, Item item, Place place)
    {
        if (!duties.TryGetValue(lever, out var duty))
        {
            duties[lever] = new Duty(verb, place, [item]);
        }
        else if (duty.Verb != verb || duty.Items[0].Kind != item.Kind)
        {
            faults.Add(
                place,
                $"{lever} already {duty.Verb} {duty.Items[0].SeenFrom(lever)}, "
                    + "and a lever works only one kind of thing",
                $"Use another lever here or at {duty.Place}."
            );
        }
        else
        {
            duty.Items.Add(item);
        }
    }

    public string Describe(Item lever) =>
        duties.TryGetValue(lever, out var duty)
            ? $"{duty.Verb} {string.Join(", ", duty.Items.Distinct().Select(item => item.SeenFrom(lever)))}"
            : "works nothing directly";

    private sealed record Duty(string Verb, Place Place, List<Item> Items);
}
