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
        if (miss is not null)
        {
            missed.TryAdd(where.Path, miss);
        }
    }

    /// <param name="unfinished">Why it was not tried everywhere, or null if it was.</param>
    public Result Result(Func<string, Counterexample, bool>? replays, string? unfinished)
    {
        var result = new Result(name, meaning, CheckVerdict.Undecided) { Cases = tried };
        if (missed.IsEmpty)
        {
            string? whyUndecided = unfinished ?? (tried == 0 ? "no way to try it was found" : null);
            return whyUndecided is null
                ? result with
                {
                    Verdict = CheckVerdict.Timed,
                }
                : result with
                {
                    Detail = whyUndecided,
                };
        }

        var first = missed.MinBy(each => each.Key, StringComparer.Ordinal).Value;
        if (replays?.Invoke(name, first) == false)
        {
            return result with { Detail = $"in simulation {first.Text}, but not on the actors" };
        }

        return result with
        {
            Verdict = CheckVerdict.Violated,
            Detail = first.Text,
            Commands = first.Commands,
        };
    }
}
