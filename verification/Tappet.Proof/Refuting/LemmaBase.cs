namespace Tappet.Proof;

/// <summary>
/// Numbered lemmas, split into parts that can stand or fall alone, and written as clauses. All are true
/// at the start, which is what lets a <see cref="Refuter"/> leave the rest of a railway as it starts.
/// </summary>
internal sealed class LemmaBase : IClauseSink
{
    private readonly Dictionary<Variable, int> numbers = [];
    private readonly List<Lemma> lemmas = [];
    private readonly List<List<Occurrence>?> occurrences = [];

    public LemmaBase(IEnumerable<Variable> variables, IEnumerable<Lemma> candidates)
    {
        foreach (var variable in variables)
        {
            numbers.Add(variable, NewVariable(variable.Values.Count, variable.Initial));
        }

        foreach (var candidate in candidates)
        {
            foreach (var part in Formulas.Parts(Formulas.Plain(candidate.Claim)).Where(HoldsAtStart))
            {
                this.Write(part, lemmas.Count);
                lemmas.Add(candidate with { Claim = part });
            }
        }

        Occurrences = [.. occurrences.Select(list => list?.ToArray() ?? [])];
        occurrences.Clear();
    }

    public int Count => lemmas.Count;

    /// <summary>For each numbered variable, the mask of all its values.</summary>
    public List<uint> Domains { get; } = [];

    /// <summary>For each numbered variable, the mask of its value at the start.</summary>
    public List<uint> Initial { get; } = [];

    public Occurrence[][] Occurrences { get; }

    public Lemma this[int lemma] => lemmas[lemma];

    public static bool HoldsAtStart(Expr expr) => expr.Holds(variable => variable.Initial);

    public int NumberOf(Variable variable) => numbers[variable];

    int IClauseSink.StandIn(Expr expr) => NewVariable(2, HoldsAtStart(expr) ? 1 : 0);

    void IClauseSink.Add(Clause clause)
    {
        foreach (var (variable, mask) in clause.Literals)
        {
            (occurrences[variable] ??= []).Add(new(mask, clause));
        }
    }

    private int NewVariable(int values, int initial)
    {
        Domains.Add((1u << values) - 1);
        Initial.Add(1u << initial);
        occurrences.Add(null);
        return occurrences.Count - 1;
    }
}
