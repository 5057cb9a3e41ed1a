using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>
/// Decides what a repeated key means. Objects merge, and an inherited value may be overridden. Anything else is a
/// duplicate: HOCON would let the later one win, and a line of locking would vanish without a word.
/// </summary>
internal sealed class Merger(Expansion expansion, Faults faults)
{
    public ObjectShape Gather(Place place, IEnumerable<Member> members)
    {
        var gathered = new OrderedDictionary<string, Member>();
        foreach (var sameKey in members.GroupBy(member => member.Key.Folded))
        {
            List<Member> given = [.. sameKey];
            var written = given.Find(member => !member.Inherited);
            var key = (written ?? given[^1]).Key;
            var merged = given is [var only]
                ? only
                : new Member(key, new Slot(key.Place, () => Settle(given)), Inherited: written is null);
            gathered.Add(sameKey.Key, merged);
        }

        return new ObjectShape(place, gathered);
    }

    public ObjectShape Merge(List<ObjectShape> objects, bool isPartial)
    {
        if (objects is [var only])
        {
            return isPartial ? only with { IsPartial = true } : only;
        }

        var place = (objects.Find(part => !part.Inherited) ?? objects[^1]).Place;
        objects.ForEach(part => expansion.Values.Spend(part.Members.Count, place));
        var members = objects.SelectMany(part =>
            part.Members.Values.Select(member => part.Inherited ? member with { Inherited = true } : member)
        );
        return Gather(place, members) with { IsPartial = isPartial || objects.Exists(part => part.IsPartial) };
    }

    private Shape Settle(List<Member> given)
    {
        var standing = new List<Shape>();
        Member? written = null;
        var isPartial = false;
        foreach (var member in given)
        {
            var shape = Open(member);
            isPartial |= shape is FaultyShape;
            if (shape is AbsentShape || (shape is FaultyShape && standing.Count > 0))
            {
                continue;
            }

            var merges = shape is ObjectShape && standing is [ObjectShape, ..];
            if (!merges)
            {
                if (written is not null)
                {
                    ReportDuplicate(written.Key, member.Key);
                    continue;
                }

                standing.Clear();
            }

            standing.Add(shape);
            if (!member.Inherited && shape is not FaultyShape)
            {
                written ??= member;
            }
        }

        return standing switch
        {
            [] => new AbsentShape(given[0].Key.Place),
            [ObjectShape, ..] => Merge([.. standing.Cast<ObjectShape>()], isPartial),
            _ => standing[0],
        };
    }

    private Shape Open(Member member)
    {
        var shape = expansion.Open(member.Slot);
        if (shape is null)
        {
            faults.Add(
                member.Key.Place,
                $"substitution cycle: {Spelling.Quote(member.Key.Name)} depends on itself",
                "Write the value out in one place."
            );
            return new FaultyShape(member.Key.Place);
        }

        return member.Inherited && shape is ObjectShape inherited ? inherited with { Inherited = true } : shape;
    }

    private void ReportDuplicate(Key first, Key again)
    {
        var spelt = first.Name == again.Name ? "" : $" as {Spelling.Quote(first.Name)}";
        faults.Add(
            again.Place,
            $"{Spelling.Quote(again.Name)} is given twice",
            first.Place == again.Place
                ? "This file is included twice: remove one include."
                : $"It is also given{spelt} at {first.Place}: keep one."
        );
    }
}
