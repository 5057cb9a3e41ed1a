namespace Tappet.Operations;

/// <summary>
/// Keeps watches over a running railway. A watch is looked at again only when a variable that settled it last time
/// has changed, and most are settled by one: a signal's route is not set.
/// </summary>
internal sealed class WatchMonitor
{
    private readonly IReadOnlyList<Watch> watches;
    private readonly Func<Variable, byte> read;
    private readonly Dictionary<Variable, Post> posts = [];
    private readonly List<Post> manned = [];
    private readonly SortedSet<int> due;
    private readonly bool[] raised;

    public WatchMonitor(IReadOnlyList<Watch> watches, Func<Variable, byte> read)
    {
        this.watches = watches;
        this.read = read;
        due = [.. Enumerable.Range(0, watches.Count)];
        raised = new bool[watches.Count];
    }

    /// <summary>The watches that have become true. Each is given only once.</summary>
    public IReadOnlyList<Watch> Look()
    {
        manned.RemoveAll(Relieve);
        if (due.Count == 0)
        {
            return [];
        }

        List<Watch> found =
        [
            .. due.Where(watch =>
                    !raised[watch]
                    && (raised[watch] = watches[watch].Condition.Holds(variable => Note(variable, watch)))
                )
                .Select(watch => watches[watch]),
        ];
        due.Clear();
        return found;
    }

    private bool Relieve(Post post)
    {
        if (read(post.Variable) == post.Value)
        {
            return false;
        }

        due.UnionWith(post.Watches);
        return posts.Remove(post.Variable);
    }

    private byte Note(Variable variable, int watch)
    {
        if (!posts.TryGetValue(variable, out var post))
        {
            manned.Add(posts[variable] = post = new(variable, read(variable), []));
        }

        post.Watches.Add(watch);
        return post.Value;
    }

    private sealed record Post(Variable Variable, byte Value, HashSet<int> Watches);
}
