using FsCheck;
using FsCheck.Fluent;

namespace Tappet.Logic.Tests;

/// <summary>
/// A random condition on three variables of three values, with its meaning worked out apart from <see cref="Expr"/>.
/// </summary>
internal sealed record Formula(string Text, Func<IReadOnlyList<Variable>, Expr> Over, Func<byte[], bool> Holds)
{
    public static IReadOnlyList<string> Values { get; } = ["low", "middle", "high"];

    public static IReadOnlyList<byte[]> States { get; } =
    [.. Enumerable.Range(0, 27).Select(n => new[] { (byte)(n % 3), (byte)(n / 3 % 3), (byte)(n / 9) })];

    public static Gen<Formula> Any(int depth = 4)
    {
        var test =
            from variable in Gen.Choose(0, 2)
            from mask in Gen.Choose(0, 7)
            select new Formula(
                $"v{variable}:{mask}",
                over => Expr.OneOf(over[variable], (uint)mask),
                state => (mask & (1 << state[variable])) != 0
            );
        if (depth == 0)
        {
            return test;
        }

        var part = Any(depth - 1);
        return Gen.OneOf(
            test,
            part.Select(a => new Formula($"!{a}", over => !a.Over(over), state => !a.Holds(state))),
            part.Select(a => a with { Over = over => a.Over(over).Means("so", "not so") }),
            part.Zip(part, (a, b) =>
                new Formula(
                    $"({a} & {b})",
                    over => a.Over(over) & b.Over(over),
                    state => a.Holds(state) && b.Holds(state)
                )
            ),
            part.Zip(part, (a, b) =>
                new Formula(
                    $"({a} | {b})",
                    over => a.Over(over) | b.Over(over),
                    state => a.Holds(state) || b.Holds(state)
                )
            ),
            part.Zip(part, (a, b) =>
                new Formula(
                    $"({a} -> {b})",
                    over => a.Over(over).Implies(b.Over(over)),
                    state => !a.Holds(state) || b.Holds(state)
                )
            )
        );
    }

    public static Variable[] Declare(MachineBuilder machine) =>
        [.. Enumerable.Range(0, 3).Select(n => machine.Stored($"v{n}", "Changed", Values))];

    public override string ToString() => Text;
}
