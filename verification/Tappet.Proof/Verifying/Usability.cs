using System.Collections.Immutable;

namespace Tappet.Proof;

/// <summary>Finds a witness for each purpose, or else tries to prove that there is none.</summary>
/// <param name="unfinished">Why a purpose that was never looked at is undecided.</param>
internal sealed class Usability(IReadOnlyList<Purpose> purposes, Workers workers, string unfinished)
{
    private const int Attempts = 12;
    private const int CommandsPerAttempt = 300;

    private readonly Result[] results = [.. purposes.Select(purpose => Begin(purpose) with { Detail = unfinished })];

    public IReadOnlyList<Result> Results => results;

    /// <param name="shown">
    /// Is given each purpose with the state in which it has been served. It is called from any thread.
    /// </param>
    public void Show(SearchIndex index, Action<Purpose, SearchState> shown) =>
        workers.Each("finding witnesses", [.. purposes.Index()], each =>
            results[each.Index] = Witness(index, each.Item, shown)
        );

    /// <summary>
    /// Supposes that no variable ever leaves its first value, and sees how much of that induction keeps.
    /// </summary>
    public void Disprove(Model model, ImmutableSortedSet<string> assumptions, Checker checker)
    {
        var missing = purposes.Index().Where(each => results[each.Index].Verdict == CheckVerdict.Undecided).ToList();
        if (missing.Count == 0)
        {
            return;
        }

        var never = model.Variables.SelectMany(variable =>
            Enumerable.Range(0, variable.Values.Count).Select(value => new Lemma("never", !variable.Is(value)))
        );
        var properties = missing
            .Select(each => new Property(string.Empty, string.Empty, [new Case(string.Empty, each.Item.Steps[0], [])]))
            .ToList();
        var proof = new ConfirmedInvariant(model, properties, assumptions, checker, workers, narrow: false, never);
        foreach (var ((index, purpose), induction) in missing.Zip(proof.Results))
        {
            if (induction.Open.Count == 0)
            {
                string verb = purpose.Item.Kind == Kinds.Route ? "set" : "used";
                results[index] = Begin(purpose) with
                {
                    Verdict = CheckVerdict.Violated,
                    Detail = $"it can never be {verb}",
                    Given = induction.Given,
                };
            }
        }
    }

    private static Result Begin(Purpose purpose) =>
        new($"{purpose.Item} at {purpose.Item.Location}", "It can be used.", CheckVerdict.Undecided);

    private Result Witness(SearchIndex index, Purpose purpose, Action<Purpose, SearchState> shown)
    {
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            if (Serve(index, purpose, attempt) is { } state)
            {
                shown(purpose, state);
                return Begin(purpose) with { Verdict = CheckVerdict.Usable, Commands = state.Commands };
            }
        }

        return Begin(purpose) with
        {
            Detail = "no way to use it was found",
        };
    }

    private SearchState? Serve(SearchIndex index, Purpose purpose, int attempt)
    {
        var planner = new Planner(index, attempt, CommandsPerAttempt * (attempt + 1), workers.Cancel);
        var state = index.Start;
        for (int step = 0; step < purpose.Steps.Length && state is not null; step++)
        {
            state = planner.Achieve(state, purpose.Steps[step]);
        }

        return state is { Traffic.Incidents.Count: 0 } ? state : null;
    }
}
