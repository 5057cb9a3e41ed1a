namespace Tappet.Operations;

/// <summary>
/// Keeps watches over a running railway. A watch is looked at again only when a variable that settled it last time
/// has changed, and most are settled by one: a signal's route is not set.
/// </summary>
internal sealed class WatchMonitor
{
    private readonly IReadOnlyList<Watch> watches;
    private readonly Func<Variable, byte> read;
    private readonly Dictionary<Variable, Dependency> byVariable = [];
    private readonly List<Dependency> dependencies = [];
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
        dependencies.RemoveAll(DropIfChanged);
        if (due.Count == 0)
        {
            return [];
        }

        List<Watch> found = [];
        foreach (int watch in due)
        {
            if (!raised[watch] && Holds(watch))
            {
                raised[watch] = true;
                found.Add(watches[watch]);
            }
        }

        due.Clear();
        return found;
    }

    private bool Holds(int watch) => watches[watch].Condition.Holds(variable => ReadFor(watch, variable));

    /// <summary>Makes the watches that read a variable due again, if it has changed.</summary>
    private bool DropIfChanged(Dependency dependency)
    {
        if (read(dependency.Variable) == dependency.Value)
        {
            return false;
        }

        due.UnionWith(dependency.Watches);
        byVariable.Remove(dependency.Variable);
        return true;
    }

    private byte ReadFor(int watch, Variable variable)
    {
        if (!byVariable.TryGetValue(variable, out var dependency))
        {
            dependency = new(variable, read(variable), []);
            byVariable[variable] = dependency;
            dependencies.Add(dependency);
        }

        dependency.Watches.Add(watch);
        return dependency.Value;
    }

    /// <summary>A variable, its value when it was last read, and the watches that read it.</summary>
    private sealed record Dependency(Variable Variable, byte Value, HashSet<int> Watches);
}
