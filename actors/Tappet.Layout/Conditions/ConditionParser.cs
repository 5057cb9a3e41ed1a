using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Conditions;

/// <summary>
/// Reads "lever 3 reverse or not (track A is clear and key F in)". "not" binds tightest, then "and", then "or".
/// A fault of grammar ends the reading. After a wrong name or state it goes on, to find the others.
/// </summary>
internal sealed class ConditionParser(ConfigObject data, HoconText text, Func<Item, Objection?> objection)
{
    public const int MaxDepth = 32;

    private const string Example = "Write a kind, a name and a state, as in \"lever 3 reverse\".";

    private readonly ConditionSpelling spelling = new(data, text.Text);
    private List<ConditionToken> words = [];
    private int next;

    private ConditionToken? Next => next < words.Count ? words[next] : null;

    public Condition? Parse()
    {
        try
        {
            words = ConditionToken.Split(text);
            if (words.Count == 0)
            {
                throw new BadInputException(
                    text.Place,
                    "the condition is empty",
                    "Write one, such as \"lever 3 reverse\", or remove the key."
                );
            }

            var condition = Alternatives(0);
            data.Draft.Readings.Accept(text, spelling.Matches);
            return Next is { } extra ? throw Unexpected(extra) : condition;
        }
        catch (BadInputException stopped)
        {
            data.Draft.DefiniteFaults.Add(stopped.Faults[0]);
            return null;
        }
    }

    private static BadInputException Unexpected(ConditionToken word) =>
        word.Keyword == ")"
            ? new(word.Place, "this bracket closes nothing", "Remove it, or add \"(\" before it.")
            : new([Unjoined(word)]);

    private static Fault Unjoined(ConditionToken word) =>
        new(
            word.Place,
            $"{Spelling.Quote(word.Text)} is not joined to what comes before it",
            "Put \"and\" or \"or\" before it."
        );

    private Condition? Alternatives(int depth) =>
        Series("or", () => Conjunction(depth), terms => new Condition.Any(terms));

    private Condition? Conjunction(int depth) => Series("and", () => Term(depth), terms => new Condition.All(terms));

    private Condition? Series(string separator, Func<Condition?> read, Func<Condition[], Condition> join)
    {
        List<Condition?> terms = [read()];
        while (Take(separator))
        {
            terms.Add(read());
        }

        if (terms.Contains(null))
        {
            return null;
        }

        return terms is [var only] ? only : join([.. terms.OfType<Condition>()]);
    }

    private Condition? Term(int depth)
    {
        var first = Next
            ?? throw new BadInputException(
                words[^1].Place,
                $"the condition stops after {Spelling.Quote(words[^1].Text)}",
                "Finish it, or remove that."
            );
        if (depth > MaxDepth)
        {
            throw new BadInputException(
                first.Place,
                $"the condition is nested more than {MaxDepth} deep",
                "Write it with fewer brackets."
            );
        }

        if (Take("not"))
        {
            return Term(depth + 1) is { } negated ? new Condition.Not(negated) : null;
        }

        if (!Take("("))
        {
            return Atom(first);
        }

        var inner = Alternatives(depth + 1);
        if (Take(")"))
        {
            return inner;
        }

        if (Next is { } extra)
        {
            throw Unexpected(extra);
        }

        throw new BadInputException(first.Place, "this bracket is not closed", "Add \")\".");
    }

    private Condition? Atom(ConditionToken first)
    {
        var start = next;
        while (Next is { Keyword: not ("and" or "or" or "(" or ")") })
        {
            next++;
        }

        var phrase = words[start..next];
        if (phrase.Count == 0)
        {
            throw new BadInputException(
                first.Place,
                $"something is missing before {Spelling.Quote(first.Text)}",
                Example
            );
        }

        if (!Condition.States.TryGetValue(first.Keyword, out var states))
        {
            var hint = Spelling.Nearest(first.Text, Condition.States.Keys) is { } kind
                ? $"Did you mean \"{kind}\"?"
                : $"Start with one of {string.Join(", ", Condition.States.Keys)}.";
            return Fault(
                first.Place,
                $"{Spelling.Quote(first.Text)} is not a kind of item that a condition can name",
                hint
            );
        }

        return phrase.Count < 3
            ? Fault(first.Place, $"{Spelling.Quote(Spell(phrase))} needs both a name and a state", Example)
            : Atom(first.Keyword, phrase[1..^1], phrase[^1], states);
    }

    private Condition? Atom(string kind, List<ConditionToken> name, ConditionToken state, string[] states)
    {
        var isNegated = name is [_, .., { Keyword: "not" }];
        var written = name[0].Start..(isNegated ? name[^1] : state).Start;
        name = isNegated ? name[..^1] : name;
        name = name is [_, .., { Keyword: "is" or "are" }] ? name[..^1] : name;

        var names = data.Draft.Names;
        states = names.OwnStates(kind, Spell(name), data.Location) ?? states;
        if (!names.Knows(kind, Spell(name)) && WordAfterState(name, states) is { } unjoined)
        {
            data.Draft.DefiniteFaults.Add(Unjoined(unjoined));
            return null;
        }

        if (!states.Contains(state.Keyword))
        {
            // The last word may belong to the name, with the state left out, so the name is not judged.
            return Fault(
                state.Place,
                $"{Spelling.Quote(state.Text)} is not a state of {(kind == Kinds.Points ? kind : $"a {kind}")}",
                Spelling.DidYouMean(state.Text, states)!
            );
        }

        if (names.Find(kind, Spell(name), data.Location, name[0].Place) is not { } item)
        {
            return null;
        }

        var refusal = names.WhyStateless(item) is { } because
            ? new Objection($"{item} has no state, because {because}", "Remove this part of the condition.")
            : objection(item);
        if (refusal is not null)
        {
            data.Fault(name[0].Place, refusal.Message, refusal.Suggestion);
            return null;
        }

        spelling.Add(written, item);
        var atom = new Condition.Is(item, state.Keyword);
        return isNegated ? new Condition.Not(atom) : atom;
    }

    /// <summary>A state in the middle of a name suggests that a second term begins after it.</summary>
    private static ConditionToken? WordAfterState(List<ConditionToken> name, string[] states) =>
        name.SkipWhile(word => !states.Contains(word.Keyword)).ElementAtOrDefault(1);

    private static string Spell(List<ConditionToken> phrase) => string.Join(' ', phrase.Select(word => word.Text));

    private bool Take(string keyword)
    {
        if (Next?.Keyword != keyword)
        {
            return false;
        }

        next++;
        return true;
    }

    private Condition? Fault(Place place, string message, string suggestion)
    {
        data.DefiniteFault(place, message, suggestion);
        return null;
    }
}
