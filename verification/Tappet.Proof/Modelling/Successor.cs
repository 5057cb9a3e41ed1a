namespace Tappet.Proof;

/// <summary>Words a condition on the state after a transition as one on the state before it.</summary>
internal sealed class Successor
{
    private readonly Dictionary<Variable, Selection> values = [];
    private readonly Dictionary<(Variable, uint), Expr> tests = [];
    private readonly List<Variable> lapsing = [];
    private readonly Func<Expr.Test, Expr> before;

    public Successor(Model model, Transition transition)
    {
        before = Before;
        foreach (var (variable, value) in transition.Updates)
        {
            values[variable] = value;
        }

        foreach (var timer in model.TimersAffectedBy(transition))
        {
            if (!values.ContainsKey(timer.Expired))
            {
                lapsing.Add(timer.Expired);
            }

            values[timer.Expired] = Selection.Of(Before(timer.Expired.Is(1) & timer.Running));
            tests.Clear();
        }
    }

    public IEnumerable<Variable> Changed => values.Keys;

    public Expr Before(Expr after) => Formulas.Substitute(after, before);

    /// <summary>The values that the transition can give a variable which had another, as a mask.</summary>
    public uint NewValues(Variable variable)
    {
        if (lapsing.Contains(variable))
        {
            return 1;
        }

        return values[variable].Cases is [var (when, only)] && when == Expr.True ? 1u << only : uint.MaxValue;
    }

    private Expr Before(Expr.Test test)
    {
        if (!values.TryGetValue(test.Variable, out var value))
        {
            return test;
        }

        if (!tests.TryGetValue((test.Variable, test.Mask), out var result))
        {
            result = Expr.Of((test.Mask & 1) != 0);
            for (int i = value.Cases.Count - 1; i >= 0; i--)
            {
                var (when, chosen) = value.Cases[i];
                result = Formulas.Plain(((test.Mask >> chosen) & 1) != 0 ? when | result : !when & result);
            }

            tests[(test.Variable, test.Mask)] = result;
        }

        return result;
    }
}
