using System.Collections.Immutable;

namespace Tappet.Proof;

/// <summary>
/// A lemma that induction could not keep, and the transition that broke it. This is a hint, not a counterexample.
/// </summary>
/// <param name="Round">Those of round 0 failed with every other lemma believed, so the cause is among them.</param>
/// <param name="After">A lemma that had been holding it up, and was dropped before it.</param>
internal sealed record InductionFailure(int Lemma, Transition By, int Round, int? After);

/// <summary>Showing that a transition keeps one lemma took another.</summary>
/// <param name="On">A lemma, or <see cref="Premise"/>.</param>
internal readonly record struct Reliance(int Lemma, int On)
{
    /// <summary>The transition's own premise.</summary>
    public const int Premise = -1;
}

/// <summary>Lemmas that hold at the start and that every transition keeps, under some assumptions.</summary>
/// <param name="Holds">For each lemma of the base, whether it is one of them.</param>
/// <param name="Reliances">For each transition of the model, what keeping them took.</param>
/// <param name="Failures">The candidates that were dropped, first causes first.</param>
internal sealed record Inductive(
    bool[] Holds,
    Reliance[][] Reliances,
    ImmutableSortedSet<string> Assumptions,
    ImmutableList<InductionFailure> Failures
)
{
    public IEnumerable<int> Lemmas => Enumerable.Range(0, Holds.Length).Where(lemma => Holds[lemma]);

    /// <summary>For each assumption, the lemmas whose proofs lead back to it.</summary>
    public Dictionary<string, bool[]> Dependents(Model model)
    {
        var users = new List<int>?[Holds.Length];
        var direct = Assumptions.ToDictionary(assumption => assumption, _ => new Stack<int>());
        for (int transition = 0; transition < Reliances.Length; transition++)
        {
            foreach (var (lemma, on) in Reliances[transition])
            {
                if (Holds[lemma] && on != Reliance.Premise)
                {
                    (users[on] ??= []).Add(lemma);
                }
                else if (Holds[lemma] && model.Transitions[transition].Given is { } given)
                {
                    direct[given.Assumption].Push(lemma);
                }
            }
        }

        return direct.ToDictionary(each => each.Key, each => WithAllUsers(each.Value, users));
    }

    /// <summary>Marks some lemmas, and all whose proofs use them however indirectly.</summary>
    private static bool[] WithAllUsers(Stack<int> lemmas, List<int>?[] users)
    {
        bool[] marked = new bool[users.Length];
        while (lemmas.TryPop(out int lemma))
        {
            if (!marked[lemma])
            {
                marked[lemma] = true;
                users[lemma]?.ForEach(lemmas.Push);
            }
        }

        return marked;
    }
}
