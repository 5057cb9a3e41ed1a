using System.Runtime.InteropServices;

namespace Tappet.Proof;

/// <summary>
/// Finds the few lemmas that contradict some suppositions, by clause learning over many-valued variables. It looks only
/// at clauses that are false when every variable it has not touched is as at the start, so its work stays near the
/// suppositions however long the railway is. Nothing that it finds is trusted until a <see cref="Checker"/> agrees.
/// </summary>
internal class Refuter(LemmaBase lemmas) : IClauseSink
{
    private const int MostConflicts = 5000;

    /// <summary>
    /// A variable in more lemmas than this, such as an authority's standing, is looked through only when all else has
    /// failed. The few of its lemmas that matter are nearly always reached from their other variables.
    /// </summary>
    private const int MostFollowed = 200;

    private readonly Trail trail = new(lemmas);
    private readonly List<Clause> added = [];
    private readonly List<List<Occurrence>?> addedTo = [.. lemmas.Domains.Select(_ => (List<Occurrence>?)null)];
    private readonly List<int> blamed = [];
    private readonly HashSet<int> traced = [];
    private readonly HashSet<Clause> learntAndBlamed = [];
    private int variables = lemmas.Domains.Count;
    private int suppositions;
    private int propagated;
    private int inspected;
    private Clause? conflict;

    /// <summary>Which lemmas may be used. It is changed only while nothing is supposed.</summary>
    public bool[] Believed { get; set; } = [];

    public Mark Now => new(suppositions, added.Count, variables, trail.Count, propagated, conflict);

    /// <summary>
    /// Supposes a plain expression until <see cref="Retract"/>. As a fact, its number is the complement of how many
    /// came before it.
    /// </summary>
    public void Suppose(Expr plain) => this.Write(plain, ~suppositions++);

    /// <summary>
    /// Draws the consequences of what is supposed so far, once for all the questions that will share it.
    /// </summary>
    public void Propagate()
    {
        while (conflict is null && propagated < trail.Count)
        {
            var narrowing = trail[propagated++];
            Propagate(narrowing, CollectionsMarshal.AsSpan(addedTo[narrowing.Variable]));
            Propagate(narrowing, IsEverywhere(narrowing.Variable) ? [] : OfLemmas(narrowing.Variable));
        }
    }

    public void Retract(Mark mark)
    {
        while (trail.Count > mark.Narrowings)
        {
            trail.Undo();
        }

        while (added.Count > mark.Clauses)
        {
            foreach (var literal in added[^1].Literals)
            {
                var occurrences = addedTo[literal.Variable];
                occurrences?.RemoveAt(occurrences.Count - 1);
            }

            added.RemoveAt(added.Count - 1);
        }

        suppositions = mark.Suppositions;
        variables = mark.Variables;
        propagated = mark.Propagated;
        conflict = mark.Conflict;
    }

    /// <summary>
    /// The facts that cannot all hold, or null if a state satisfies them all or the search is too long. The list is
    /// reused.
    /// </summary>
    public virtual List<int>? Refute()
    {
        inspected = 0;
        for (int conflicts = 0; conflicts < MostConflicts; )
        {
            Propagate();
            if (conflict is { } failed && trail.Level == 0)
            {
                blamed.Clear();
                traced.Clear();
                learntAndBlamed.Clear();
                Trace(failed, except: -1);
                return blamed;
            }

            if (conflict is not null)
            {
                Learn(conflict);
                conflicts++;
            }
            else if (FalseAtRest() is { } clause)
            {
                Guess(clause);
            }
            else
            {
                break;
            }
        }

        return null;
    }

    int IClauseSink.NumberOf(Variable variable) => lemmas.NumberOf(variable);

    int IClauseSink.StandIn(Expr expr)
    {
        if (variables == addedTo.Count)
        {
            addedTo.Add(null);
        }

        trail.Declare(variables);
        return variables++;
    }

    public void Add(Clause clause)
    {
        added.Add(clause);
        foreach (var (variable, mask) in clause.Literals)
        {
            (addedTo[variable] ??= []).Add(new(mask, clause));
        }

        if (conflict is null)
        {
            Visit(clause);
        }
    }

    private Occurrence[] OfLemmas(int variable) =>
        variable < lemmas.Occurrences.Length ? lemmas.Occurrences[variable] : [];

    private bool IsEverywhere(int variable) => OfLemmas(variable).Length > MostFollowed;

    private bool InForce(Clause clause) => clause.Fact < 0 || Believed[clause.Fact];

    private void Propagate(in Narrowing narrowing, ReadOnlySpan<Occurrence> occurrences)
    {
        foreach (var (mask, clause) in occurrences)
        {
            if ((mask & narrowing.After) == 0 && (mask & narrowing.Before) != 0 && conflict is null && InForce(clause))
            {
                Visit(clause);
            }
        }
    }

    /// <summary>Notes a clause that is false, or makes true the only literal that it has left.</summary>
    private void Visit(Clause clause)
    {
        Literal? open = null;
        foreach (var literal in clause.Literals)
        {
            uint values = trail.Values(literal.Variable);
            if ((values & literal.Mask) != 0)
            {
                if (open is not null || (values & ~literal.Mask) == 0)
                {
                    return;
                }

                open = literal;
            }
        }

        if (open is { } last)
        {
            trail.Narrow(last, clause);
        }
        else
        {
            conflict = clause;
        }
    }

    private Clause? FalseAtRest()
    {
        for (int i = added.Count - 1; i >= 0; i--)
        {
            if (IsFalseAtRest(added[i]))
            {
                return added[i];
            }
        }

        for (; inspected < trail.Count; inspected++)
        {
            if (!IsEverywhere(trail[inspected].Variable) && FalseAtRest(trail[inspected].Variable) is { } clause)
            {
                return clause;
            }
        }

        for (int place = 0; place < trail.Count; place++)
        {
            if (IsEverywhere(trail[place].Variable) && FalseAtRest(trail[place].Variable) is { } clause)
            {
                return clause;
            }
        }

        return null;
    }

    private Clause? FalseAtRest(int variable)
    {
        uint resting = trail.Resting(variable);
        foreach (var (mask, clause) in trail.IsAwayFromStart(variable) ? OfLemmas(variable) : [])
        {
            if ((mask & resting) == 0 && InForce(clause) && IsFalseAtRest(clause))
            {
                return clause;
            }
        }

        return null;
    }

    private bool IsFalseAtRest(Clause clause)
    {
        foreach (var literal in clause.Literals)
        {
            if ((trail.Resting(literal.Variable) & literal.Mask) != 0)
            {
                return false;
            }
        }

        return true;
    }

    private void Guess(Clause clause)
    {
        int before = trail.Count;
        Visit(clause);
        for (int i = 0; conflict is null && trail.Count == before; i++)
        {
            if ((trail.Values(clause.Literals[i].Variable) & clause.Literals[i].Mask) != 0)
            {
                trail.Narrow(clause.Literals[i], reason: null);
            }
        }
    }

    /// <summary>
    /// Resolves a false clause with the reasons for its falsehood until one literal is left at the latest level, then
    /// goes back and asserts it.
    /// </summary>
    private void Learn(Clause failed)
    {
        List<Literal> learnt = [.. failed.Literals];
        List<Clause> antecedents = [failed];
        int level = 0;
        while (trail.Level > 0)
        {
            var undone = trail.Undo();
            int pivot = learnt.FindIndex(literal =>
                literal.Variable == undone.Variable && (literal.Mask & undone.Removed) != 0
            );
            if (pivot < 0)
            {
                continue;
            }

            level = learnt
                .Where(literal => literal.Variable != undone.Variable)
                .Select(trail.LevelOf)
                .DefaultIfEmpty()
                .Max();
            if (level < undone.Level || undone.Reason is null)
            {
                break;
            }

            antecedents.Add(undone.Reason);
            Resolve(learnt, pivot, undone.Reason);
        }

        while (trail.Level > level)
        {
            trail.Undo();
        }

        conflict = null;
        inspected = 0;
        propagated = Math.Min(propagated, trail.Count);
        Add(new Clause([.. learnt], ~0) { Antecedents = antecedents });
    }

    /// <summary>Merges a reason into a clause: the pivot's masks are intersected, and all others are joined.</summary>
    private static void Resolve(List<Literal> learnt, int pivot, Clause reason)
    {
        foreach (var (variable, mask) in reason.Literals)
        {
            int at = learnt.FindIndex(literal => literal.Variable == variable);
            if (at < 0)
            {
                learnt.Add(new(variable, mask));
            }
            else
            {
                learnt[at] = new(variable, at == pivot ? learnt[at].Mask & mask : learnt[at].Mask | mask);
            }
        }

        learnt.RemoveAll(literal => literal.Mask == 0);
    }

    /// <summary>Blames a clause, and whatever made its other literals false.</summary>
    private void Trace(Clause clause, int except)
    {
        Blame(clause);
        foreach (var (variable, mask) in clause.Literals)
        {
            if (variable == except)
            {
                continue;
            }

            for (int place = trail.Latest(variable); place >= 0; place = trail[place].Earlier)
            {
                if ((trail[place].Removed & mask) != 0 && trail[place].Reason is { } reason && traced.Add(place))
                {
                    Trace(reason, variable);
                }
            }
        }
    }

    private void Blame(Clause clause)
    {
        if (clause.Antecedents is null && !blamed.Contains(clause.Fact))
        {
            blamed.Add(clause.Fact);
        }
        else if (clause.Antecedents is not null && learntAndBlamed.Add(clause))
        {
            clause.Antecedents.ForEach(Blame);
        }
    }

    internal readonly record struct Mark(
        int Suppositions,
        int Clauses,
        int Variables,
        int Narrowings,
        int Propagated,
        Clause? Conflict
    );
}
