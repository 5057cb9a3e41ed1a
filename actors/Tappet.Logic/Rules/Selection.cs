namespace Tappet.Logic;

/// <summary>A value worked out from the state: that of the first case that holds, or else the first value.</summary>
internal sealed record Selection(IReadOnlyList<string> Values, IReadOnlyList<(Expr When, byte Value)> Cases)
{
    public static Selection Of<T>(params (Expr When, T Value)[] cases)
        where T : struct, Enum =>
        new(Variable.ValuesOf<T>(), [.. cases.Select(each => (each.When, Choice<T>.Number(each.Value)))]);

    public static Selection Of(Expr condition, string no = "no", string yes = "yes") =>
        new([no, yes], [(condition, 1)]);

    public static Selection Of(Variable variable) =>
        new(
            variable.Values,
            [.. Enumerable.Range(1, variable.Values.Count - 1).Select(value => (variable.Is(value), (byte)value))]
        );

    /// <summary>The condition under which it has this value.</summary>
    public Expr Is(int value)
    {
        var result = Expr.Of(value == 0);
        foreach (var (when, chosen) in Cases.Reverse())
        {
            result = chosen == value ? when | result : !when & result;
        }

        return result;
    }
}
