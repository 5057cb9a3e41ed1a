using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>
/// Opens every slot to make the finished tree. A substituted value is built afresh for each use, so the limits
/// also bound the work of whoever walks the result.
/// </summary>
internal sealed class ValueBuilder(Expansion expansion, Faults faults)
{
    private readonly HashSet<Slot> enclosing = [];

    public HoconObject Build(ObjectShape shape, bool inPartial = false)
    {
        var isPartial = inPartial || shape.IsPartial;
        var fields = new List<HoconField>(shape.Members.Count);
        foreach (var (key, slot, _) in shape.Members.Values)
        {
            expansion.Characters.Spend(key.Name.Length, key.Place);
            if (Build(slot, isPartial) is { } value)
            {
                fields.Add(new HoconField(key.Name, key.Place, value));
            }
        }

        return new HoconObject(shape.Place, fields) { IsPartial = isPartial };
    }

    private HoconValue? Build(Slot slot, bool inPartial)
    {
        expansion.Values.Spend(1, slot.Place);
        var shape = expansion.Open(slot);
        if (shape is TextShape text)
        {
            expansion.Characters.Spend(text.Text.Length, slot.Place);
            return new HoconText(text.Place, text.Text, text.Origin);
        }

        if (shape is not (ListShape or ObjectShape))
        {
            return shape is AbsentShape ? null : new HoconFaulty(slot.Place);
        }

        if (!enclosing.Add(slot))
        {
            faults.Add(
                slot.Place,
                "substitution cycle: this value contains itself",
                "Refer to one of its fields, not to the whole of it."
            );
            return new HoconFaulty(slot.Place);
        }

        HoconLimits.CheckNesting(enclosing.Count, slot.Place);
        HoconValue value = shape is ListShape list ? Build(list) : Build((ObjectShape)shape, inPartial);
        enclosing.Remove(slot);
        return value;
    }

    private HoconList Build(ListShape list) =>
        new(list.Place, [.. list.Items.Select(item => Build(item, inPartial: false)).OfType<HoconValue>()]);
}
