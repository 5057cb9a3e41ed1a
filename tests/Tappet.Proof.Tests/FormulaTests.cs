namespace Tappet.Proof.Tests;

public class FormulaTests
{
    private static readonly Variable[] Variables =
    [
        .. new[] { 2, 3, 5, 2, 4, 3 }.Select(
            (size, index) => Variable.InWorld($"v{index}", [.. Enumerable.Range(0, size).Select(value => $"{value}")])
        ),
    ];

    [Fact]
    public void Plain_forms_parts_and_gates_have_the_value_of_their_expression()
    {
        for (int seed = 0; seed < 2000; seed++)
        {
            var random = new Random(seed);
            var expr = AnyExpr(random, 4);
            var encoder = new Encoder();
            var plain = Formulas.Plain(expr);
            var parts = Expr.All(Formulas.Parts(plain));
            var gate = encoder.Encode(expr);
            for (int trial = 0; trial < 8; trial++)
            {
                // Any pattern of bits is a state, so the state is read from the bits.
                bool[] values = encoder.Aig.Evaluate(_ => random.Next(2) == 0);
                byte State(Variable variable) =>
                    encoder.Variables.Contains(variable)
                        ? Encoder.Decode(variable, encoder.Bits(variable).Select(bit => Aig.ValueOf(bit, values)))
                        : (byte)0;
                bool holds = expr.Holds(State);
                Assert.True(
                    plain.Holds(State) == holds && parts.Holds(State) == holds && Aig.ValueOf(gate, values) == holds,
                    $"seed {seed}: {expr}"
                );
            }
        }
    }

    [Fact]
    public void The_refuter_agrees_with_the_solver()
    {
        var solver = new OrToolsSolver();
        int refuted = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var lemmas = new LemmaBase(
                Variables,
                [.. Enumerable.Range(0, 8).Select(_ => new Lemma("any", AnyExpr(random, 3)))]
            );
            var refuter = new Refuter(lemmas)
            {
                Believed = [.. Enumerable.Range(0, lemmas.Count).Select(_ => random.Next(8) > 0)],
            };
            Expr[] supposed = [.. Enumerable.Range(0, 3).Select(_ => Formulas.Plain(AnyExpr(random, 3)))];
            Array.ForEach(supposed, refuter.Suppose);

            var blamed = refuter.Refute();

            var facts = blamed?.Select(fact => fact < 0 ? supposed[~fact] : lemmas[fact].Claim)
                ?? supposed.Concat(
                    Enumerable
                        .Range(0, lemmas.Count)
                        .Where(lemma => refuter.Believed[lemma])
                        .Select(lemma => lemmas[lemma].Claim)
                );
            var encoder = new Encoder();
            Assert.True(
                solver.IsSatisfiable(new Cnf(encoder.Aig, [encoder.Encode(Expr.All(facts))]), default)
                    == blamed is null,
                $"seed {seed}"
            );
            refuted += blamed is null ? 0 : 1;
        }

        Assert.InRange(refuted, 30, 270);
    }

    [Fact]
    public void A_successor_says_of_the_state_before_what_is_so_after()
    {
        var model = new Model(SmallRailways.Named("Levers").BuildInterlocking());
        var random = new Random(1);
        foreach (var transition in model.Transitions)
        {
            var successor = new Successor(model, transition);
            for (int trial = 0; trial < 6; trial++)
            {
                var before = new ModelState(model, random);
                var after = before.Copy();
                after.Apply(transition);
                Assert.Empty(
                    model.Variables.Where(variable => before[variable] != after[variable]).Except(successor.Changed)
                );
                foreach (var variable in successor.Changed)
                {
                    var test = Expr.OneOf(variable, (uint)random.Next());
                    Assert.True(before.Holds(successor.Before(test)) == after.Holds(test), $"{transition}: {test}");
                    Assert.True(
                        before[variable] == after[variable]
                            || ((successor.NewValues(variable) >> after[variable]) & 1) != 0,
                        $"{transition}: {variable}"
                    );
                }
            }
        }
    }

    private static Expr AnyExpr(Random random, int depth) =>
        (depth == 0 ? 0 : random.Next(8)) switch
        {
            < 2 => Variables[random.Next(Variables.Length)] is var variable
                ? Expr.OneOf(variable, (uint)random.Next(1, (1 << variable.Values.Count) - 1))
                : null,
            2 => !AnyExpr(random, depth - 1).Means("so it is said"),
            < 5 => Expr.All([.. Enumerable.Range(0, random.Next(4)).Select(_ => AnyExpr(random, depth - 1))]),
            _ => Expr.Any([.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => AnyExpr(random, depth - 1))]),
        };
}
