using System.Collections.Concurrent;

namespace Tappet.Proof;

/// <summary>How often one deadline has been tried, and where it was missed. Threads may share it.</summary>
internal sealed class DeadlineTally(string name, string meaning)
{
    private readonly ConcurrentDictionary<string, Counterexample> missed = [];
    private int tried;

    /// <param name="miss">Null if the deadline was met.</param>
    public void Count(Item where, Counterexample? miss)
    {
        Interlocked.Increment(ref tried);
        _ = miss is not null && missed.TryAdd(where.Path, miss);
    }

    /// <param name="unfinished">Why it was not tried everywhere, or null if it was.</param>
    public Result Result(Func<string, Counterexample, bool>? replays, string? unfinished)
    {
        var result = new Result(name, meaning, CheckVerdict.Undecided) { Cases = tried };
        return missed
            .OrderBy(each => each.Key, StringComparer.Ordinal)
            .Select(each => each.Value)
            .FirstOrDefault() switch
        {
            { } first when replays?.Invoke(name, first) == false => result with
            {
                Detail = $"in simulation {first.Text}, but not on the actors",
            },
            { } first => result with
            {
                Verdict = CheckVerdict.Violated,
                Detail = first.Text,
                Commands = first.Commands,
            },
            null when unfinished is not null || tried == 0 => result with
            {
                Detail = unfinished ?? "no way to try it was found",
            },
            null => result with { Verdict = CheckVerdict.Timed },
        };
    }
}
