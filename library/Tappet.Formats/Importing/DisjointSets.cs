namespace Tappet.Formats.Importing;

/// <summary>Sorts things into groups, given which belong together.</summary>
internal sealed class DisjointSets<T>
    where T : notnull
{
    private readonly Dictionary<T, T> leaders = [];

    /// <summary>The one member that stands for this one's group.</summary>
    public T Of(T member)
    {
        var leader = member;
        while (leaders.TryGetValue(leader, out var next))
        {
            leader = next;
        }

        if (!leader.Equals(member))
        {
            leaders[member] = leader;
        }

        return leader;
    }

    public void Join(IEnumerable<T> members)
    {
        var groups = members.Select(Of).Distinct().ToList();
        groups.Skip(1).ToList().ForEach(other => leaders[other] = groups[0]);
    }
}
