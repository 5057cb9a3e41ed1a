using System.Text;

namespace Tappet.Proof;

/// <param name="Claim">What a checker is to find of it.</param>
/// <param name="Content">Builds it. Any thread may call it.</param>
internal sealed record CertificateFile(string File, string Claim, Func<byte[]> Content);

/// <summary>
/// A proof as files that other tools can check. The obligations are built from gates, and share nothing with the
/// rewriting that found the proof. All that they take from it is which lemmas to suppose, and a wrong choice can only
/// make a check fail.
/// </summary>
internal sealed class Certificate
{
    private readonly ConfirmedInvariant proof;
    private readonly Model model;
    private readonly Inductive invariant;
    private readonly ILookup<Variable, int> mentions;

    /// <param name="proof">It leaves no property open.</param>
    public Certificate(ConfirmedInvariant proof)
    {
        this.proof = proof;
        model = proof.Model;
        invariant = proof.Invariant;
        mentions = invariant
            .Lemmas.SelectMany(lemma => Claim(lemma).Variables().Distinct().Select(variable => (variable, lemma)))
            .ToLookup(each => each.variable, each => each.lemma);
    }

    /// <summary>The same railway always gives the same bytes.</summary>
    public IReadOnlyList<CertificateFile> Exhibits =>
        [
            new("model.aig", "The circuit. Each output is true where a property is violated.", () =>
                FromCircuit(circuit => Aiger.OfModel(circuit, Properties))
            ),
            new("invariant.aig", "The same circuit. Its output is true where the invariant is false.", () =>
                FromCircuit(Invariant)
            ),
            new("induction.aig", "The same circuit. No output is true in any state, reachable or not.", () =>
                FromCircuit(Induction)
            ),
            new("initiation.cnf", "Unsatisfiable: the invariant holds at the start.", Initiation),
            new("safety.cnf", "Unsatisfiable: the invariant rules out every case of every property.", Safety),
            .. Enumerable
                .Range(0, model.Transitions.Count)
                .GroupBy(transition => model.Transitions[transition].Actor)
                .OrderBy(actor => actor.Key)
                .Select(actor => StepFile(actor.Key, actor)),
        ];

    private IEnumerable<Property> Properties => proof.Results.Select(induction => induction.Property);

    private static byte[] Dimacs(Encoder encoder, IEnumerable<int> truths)
    {
        using var text = new StringWriter();
        new Cnf(encoder.Aig, [.. truths]).WriteDimacs(text);
        return Encoding.ASCII.GetBytes(text.ToString());
    }

    private CertificateFile StepFile(int actor, IEnumerable<int> transitions)
    {
        string path = model.Interlocking.Network.Machines[actor].Item.Path;
        string claim = $"Unsatisfiable: every transition of {path} keeps the invariant.";
        return new($"step-{actor:D5}.cnf", claim, () => Step(transitions));
    }

    private Expr Claim(int lemma) => proof.Lemmas[lemma].Claim;

    private int Broken(Encoder encoder, IEnumerable<int> lemmas) =>
        encoder.Aig.Any([.. lemmas.Select(lemma => Aig.Not(encoder.Encode(Claim(lemma))))]);

    /// <summary>Each file adds gates to a circuit of its own, so that none depends on which was built first.</summary>
    private byte[] FromCircuit(Func<Circuit, byte[]> write) => write(new(model, invariant.Assumptions));

    private byte[] Invariant(Circuit circuit) =>
        Aiger.Write(
            circuit,
            [("invariant-is-false", Broken(circuit.Encoder, invariant.Lemmas))],
            invariant.Lemmas.Select(lemma => $"lemma {lemma}: {proof.Lemmas[lemma].Name}")
        );

    /// <summary>
    /// One question about the whole invariant is far too hard, so each lemma and each case has its own.
    /// </summary>
    private byte[] Induction(Circuit circuit)
    {
        int[] holds =
        [
            .. invariant.Holds.Select((kept, lemma) => kept ? circuit.Encoder.Encode(Claim(lemma)) : Aig.True),
        ];
        int Despite(IEnumerable<int> lemmas, int bad) =>
            circuit.Aig.And(
                bad,
                Aig.Not(circuit.Aig.Any([.. lemmas.Distinct().Select(lemma => Aig.Not(holds[lemma]))]))
            );

        var supports = invariant
            .Reliances.SelectMany(each => each)
            .Where(each => each.On != Reliance.Premise)
            .ToLookup(each => each.Lemma, each => each.On);
        var steps =
            from lemma in invariant.Lemmas
            let lost = Aig.Not(circuit.Encoder.Encode(Claim(lemma), circuit.Next))
            select (Name: $"lemma-{lemma}-is-lost", Literal: Despite(supports[lemma].Append(lemma), lost));
        var cases =
            from induction in proof.Results
            from each in induction.Property.Cases.Index()
            let name = $"{induction.Property.Name}-case-{each.Index}"
            let bad = circuit.Encoder.Encode(each.Item.Bad)
            select (Name: name, Literal: Despite(induction.Reasons[each.Index], bad));

        // An output that is false as it stands leaves a solver nothing to answer, and checkers count the answers.
        return Aiger.Write(circuit, [.. steps.Concat(cases).Where(each => each.Literal != Aig.False)], []);
    }

    private byte[] Initiation()
    {
        var encoder = new Encoder();
        int broken = Broken(encoder, invariant.Lemmas);
        var atStart = model.Variables.SelectMany(variable =>
            encoder.Bits(variable).Select((literal, bit) => Aig.EqualsBit(literal, variable.Initial, bit))
        );
        return Dimacs(encoder, atStart.Append(broken));
    }

    private byte[] Safety()
    {
        var encoder = new Encoder();
        var cases = Properties.SelectMany(property => property.Cases);
        int bad = encoder.Aig.Any([.. cases.Select(each => encoder.Encode(each.Bad))]);
        var reasons = proof.Results.SelectMany(induction => induction.Reasons).SelectMany(lemmas => lemmas);
        return Dimacs(encoder, Supposing(encoder, reasons).Append(bad));
    }

    private byte[] Step(IEnumerable<int> transitions)
    {
        var encoder = new Encoder();
        HashSet<int> supposed = [];
        List<int> breaks = [];
        foreach (int number in transitions)
        {
            var transition = model.Transitions[number];
            var after = encoder.After(model, transition);
            int[] touched = [.. after.Keys.SelectMany(variable => mentions[variable]).Distinct()];
            var reliedOn = invariant.Reliances[number].Select(each => each.On).Where(on => on != Reliance.Premise);
            supposed.UnionWith(touched.Concat(reliedOn));
            int lost = encoder.Aig.Any([.. touched.Select(lemma => Aig.Not(encoder.Encode(Claim(lemma), after)))]);
            breaks.Add(encoder.Aig.And(encoder.Encode(transition.GuardAssuming(invariant.Assumptions)), lost));
        }

        return Dimacs(encoder, Supposing(encoder, supposed).Append(encoder.Aig.Any([.. breaks])));
    }

    private IEnumerable<int> Supposing(Encoder encoder, IEnumerable<int> lemmas) =>
        lemmas.Where(lemma => invariant.Holds[lemma]).Distinct().Order().Select(lemma => encoder.Encode(Claim(lemma)));
}
