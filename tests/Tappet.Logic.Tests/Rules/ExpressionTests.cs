using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace Tappet.Logic.Tests;

[Properties(Replay = "1,3", MaxTest = 300)]
public class ExpressionTests
{
    private readonly Variable[] variables = Formula.Declare(new NetworkBuilder().Add(new("here", "thing", "1")));

    [Property]
    public Property An_expression_means_what_was_written_whether_read_or_compiled() =>
        Prop.ForAll(Formula.Any().ToArbitrary(), formula =>
        {
            var expr = formula.Over(variables);
            var branches = new Branches();
            int entry = branches.Add(expr);
            return Formula.States.All(state =>
                expr.Holds(variable => state[variable.Index]) == formula.Holds(state)
                && branches.Holds(entry, state) == formula.Holds(state)
            );
        });

    [Property]
    public Property A_selection_has_the_value_of_its_first_case_that_holds() =>
        Prop.ForAll(Formula.Any(2).Zip(Gen.Choose(0, 2)).ArrayOf(3).ToArbitrary(), cases =>
        {
            var selection = new Selection(
                Formula.Values,
                [.. cases.Select(each => (each.Item1.Over(variables), (byte)each.Item2))]
            );
            var branches = new Branches();
            var compiled = branches.Add(selection);
            foreach (byte[] state in Formula.States)
            {
                int expected = cases.Where(each => each.Item1.Holds(state)).Select(each => each.Item2).FirstOrDefault();
                Assert.Equal(expected, branches.Select(compiled, state));
                Assert.Equal(
                    [expected],
                    Enumerable.Range(0, 3).Where(value => selection.Is(value).Holds(variable => state[variable.Index]))
                );
            }
        });

    [Fact]
    public void Constants_fold_away()
    {
        var low = variables[0].Is(0);

        Assert.Same(low, low & Expr.True);
        Assert.Same(Expr.False, low & Expr.False);
        Assert.Same(Expr.True, low | Expr.True);
        Assert.Same(Expr.True, Expr.OneOf(variables[0], 0b111));
    }

    [Fact]
    public void Negation_takes_the_opposite_words()
    {
        Assert.Equal("v0 is middle or high", $"{!variables[0].Is(0)}");
        Assert.Equal("it is up", $"{!variables[0].Is(0).Means("it is down", "it is up")}");
    }
}
