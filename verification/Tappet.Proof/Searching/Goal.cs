namespace Tappet.Proof;

/// <summary>A condition that a plan is working towards, for the sake of another.</summary>
internal sealed class Goal(Expr condition, Goal? purpose)
{
    private SearchState? judged;
    private bool met;

    public Expr Condition { get; } = condition;

    public Goal? Purpose { get; } = purpose;

    public int Depth { get; } = (purpose?.Depth ?? 0) + 1;

    /// <summary>
    /// It holds, or is no longer needed. One order sets off a chain of rules, and most of its links last only a moment.
    /// </summary>
    public bool IsMet(SearchState state)
    {
        if (judged != state)
        {
            judged = state;
            met = Purpose?.IsMet(state) == true || state.Holds(Condition);
        }

        return met;
    }

    /// <summary>
    /// This test would be enough for it or for something that it serves, so to aim for it now is to go round in a
    /// circle.
    /// </summary>
    public bool Awaits(Expr.Test test) =>
        (Condition is Expr.Test own && own.Variable == test.Variable && (test.Mask & ~own.Mask) == 0)
        || Purpose?.Awaits(test) == true;
}
