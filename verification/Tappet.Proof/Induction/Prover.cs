using System.Collections.Immutable;

namespace Tappet.Proof;

/// <summary>
/// Finds which candidate lemmas are inductive, by dropping those that fail until the rest hold each other up (Houdini).
/// Each question is about one transition and one lemma, and is asked again only if a lemma that its answer took is
/// dropped.
/// </summary>
internal sealed class Prover(Model model, LemmaBase lemmas, Checker checker, Workers workers)
{
    private readonly Stepper?[] steppers = new Stepper?[workers.Threads];

    /// <summary>Whatever this gives, the checker has the last word.</summary>
    public Func<LemmaBase, Refuter> NewRefuter { get; init; } = lemmas => new(lemmas);

    public Inductive Nothing =>
        new(new bool[lemmas.Count], [.. model.Transitions.Select(_ => Array.Empty<Reliance>())], [], []);

    public long Obligations => steppers.Sum(stepper => stepper?.Obligations ?? 0);

    /// <summary>Adds to an invariant those candidates that can be proved with its help.</summary>
    /// <param name="assumptions">They include those of <paramref name="basis"/>.</param>
    public Inductive Strengthen(Inductive basis, Func<int, bool> isCandidate, ImmutableSortedSet<string> assumptions)
    {
        bool[] isNew = [.. basis.Holds.Select((holds, lemma) => !holds && isCandidate(lemma))];
        var hoped = new Inductive(
            [.. isNew.Select((added, lemma) => added || basis.Holds[lemma])],
            [.. basis.Reliances],
            assumptions,
            []
        );
        return Settle(hoped, [.. model.Transitions.Select((_, transition) => new Question(transition, null))], isNew);
    }

    /// <summary>What is left of an invariant when an assumption is no longer made.</summary>
    public Inductive Without(Inductive invariant, string assumption)
    {
        var hoped = new Inductive(
            [.. invariant.Holds],
            [.. invariant.Reliances],
            invariant.Assumptions.Remove(assumption),
            []
        );
        return Settle(hoped, Undermined(hoped), hoped.Holds);
    }

    /// <summary>For each condition, the believed lemmas that rule it out, or null if they do not.</summary>
    public int[]?[] RuleOut(bool[] believed, IReadOnlyList<Expr> conditions) =>
        workers.Each("ruling out hazards", conditions, (condition, thread) =>
            StepperOf(thread).RuleOut(condition, believed)
        );

    private Stepper StepperOf(int thread) =>
        steppers[thread] ??= new Stepper(model, lemmas, checker, NewRefuter(lemmas));

    private bool HasPremise(Inductive invariant, int transition) =>
        model.Transitions[transition].Given is { } given && invariant.Assumptions.Contains(given.Assumption);

    private Inductive Settle(Inductive hoped, List<Question> questions, bool[] isGoal)
    {
        var failures = ImmutableList.CreateBuilder<InductionFailure>();
        for (int round = 0; questions.Count > 0; round++)
        {
            var broken = workers.Each("induction", questions, (question, thread) =>
                Ask(StepperOf(thread), question, hoped, isGoal, round)
            );

            foreach (var failure in broken.SelectMany(lost => lost).Where(failure => hoped.Holds[failure.Lemma]))
            {
                hoped.Holds[failure.Lemma] = false;
                failures.Add(failure);
            }

            questions = Undermined(hoped);
        }

        return hoped with
        {
            Failures = failures.ToImmutable(),
        };
    }

    /// <summary>Records what a transition's answers rely on, and gives the lemmas that it does not keep.</summary>
    private List<InductionFailure> Ask(Stepper stepper, Question question, Inductive hoped, bool[] isGoal, int round)
    {
        var (number, goals) = question;
        var transition = model.Transitions[number];
        Func<int, bool> asked = goals is null ? lemma => isGoal[lemma] : goals.Contains;
        var (reliances, lost) = stepper.Step(transition, HasPremise(hoped, number), asked, hoped.Holds);
        var before = hoped.Reliances[number];
        hoped.Reliances[number] = [.. before.Where(old => hoped.Holds[old.Lemma] && !asked(old.Lemma)), .. reliances];
        if (lost.Count == 0)
        {
            return [];
        }

        var droppedSupports = before
            .Where(old => old.On != Reliance.Premise && !hoped.Holds[old.On])
            .ToLookup(old => old.Lemma, old => (int?)old.On);
        return lost.ConvertAll(lemma => new InductionFailure(
            lemma,
            transition,
            round,
            droppedSupports[lemma].FirstOrDefault()
        ));
    }

    /// <summary>The answers that took a lemma or premise which is no longer believed.</summary>
    private List<Question> Undermined(Inductive hoped)
    {
        List<Question> questions = [];
        for (int transition = 0; transition < hoped.Reliances.Length; transition++)
        {
            HashSet<int>? goals = null;
            foreach (var (lemma, on) in hoped.Reliances[transition])
            {
                if (hoped.Holds[lemma] && !(on == Reliance.Premise ? HasPremise(hoped, transition) : hoped.Holds[on]))
                {
                    (goals ??= []).Add(lemma);
                }
            }

            if (goals is not null)
            {
                questions.Add(new(transition, goals));
            }
        }

        return questions;
    }

    /// <param name="Goals">The lemmas to ask about, or null for all that are new.</param>
    private readonly record struct Question(int Transition, HashSet<int>? Goals);
}
