namespace Tappet.Proof;

/// <summary>Commands that violate a property, from a fresh start.</summary>
/// <param name="Text">What goes wrong at the end of them.</param>
internal sealed record Counterexample(IReadOnlyList<Command> Commands, string Text);

/// <summary>A property that induction left open.</summary>
/// <param name="Cases">Its open cases, those nearest to the first lemma that failed coming first.</param>
/// <param name="Suspects">The actors whose transitions broke the first lemmas.</param>
internal sealed record OpenProperty(Property Property, IReadOnlyList<Case> Cases, IReadOnlyList<int> Suspects);

/// <summary>
/// Looks for real counterexamples where induction failed. The same railway always gives the same ones.
/// </summary>
/// <param name="hints">
/// Conditions that break the first lemmas to fail, which a counterexample is likely to pass through.
/// </param>
internal sealed class CounterexampleSearch(SearchIndex index, IReadOnlyList<Expr> hints, CancellationToken cancel)
{
    private const int CommandsPerAttempt = 400;
    private const int CasesWatched = 64;

    private readonly List<SearchState> leads = [];

    /// <summary>Makes one attempt, and gives the state in which a property is violated if it succeeds.</summary>
    /// <param name="others">Open properties that will do as well, if it comes upon them on its way.</param>
    public SearchState? Attempt(OpenProperty open, IEnumerable<OpenProperty> others, int attempt)
    {
        var random = new Random((attempt * 1000) + open.Property.Name.Sum(letter => letter));
        var target = PickCase(open.Cases, random, attempt);
        var nearby = open.Property with { Cases = [.. open.Cases.Take(CasesWatched), target] };
        Property[] watched =
        [
            nearby,
            .. others.Select(other => other.Property with { Cases = [.. other.Cases.Take(CasesWatched)] }),
        ];
        SearchState? found = null;
        bool Notice(SearchState state)
        {
            if (found is null && watched.Any(state.Violates))
            {
                found = state;
            }

            return found is not null;
        }

        var planner = new Planner(index, attempt, CommandsPerAttempt + (attempt * 10), cancel) { Notice = Notice };
        if (index.Start.Violates(nearby))
        {
            return index.Start;
        }

        var from = (attempt % 4) switch
        {
            2 when leads.Count > 0 => leads[random.Next(leads.Count)],
            3 when hints.Count > 0 => planner.Achieve(index.Start, hints[random.Next(hints.Count)]) ?? index.Start,
            _ => index.Start,
        };
        if (found is null && attempt % 3 == 2 && attempt > 4 && open.Suspects.Count > 0)
        {
            new RandomWalk(planner, random, open.Suspects[random.Next(open.Suspects.Count)]).From(from);
        }
        else if (found is null && Stage(planner, from, target.Bad, random, attempt) is { } brink)
        {
            found ??= Finish(brink, nearby);
        }

        return found;
    }

    /// <summary>Keeps a violation of one property as a place from which to look for others.</summary>
    public void Follow(SearchState state) => leads.Add(state);

    /// <summary>Takes out every command that the violation does not need.</summary>
    public Counterexample Shrink(SearchState violation, Property property)
    {
        var cases = property with
        {
            Cases = [.. property.Cases.Where(each => property.IsVisible && violation.Holds(each.Bad))],
        };
        var commands = violation.Commands;
        for (int size = 8, before = 0; size > 1 || before != commands.Count; size = Math.Max(size / 2, 1))
        {
            before = size == 1 ? commands.Count : 0;
            var prefix = index.Start;
            for (int at = 0; at < commands.Count; )
            {
                cancel.ThrowIfCancellationRequested();
                if (Replay(prefix, commands.Skip(at + size), cases) is { } shorter)
                {
                    violation = shorter;
                    commands = shorter.Commands;
                }
                else
                {
                    prefix = commands
                        .Skip(at)
                        .Take(size)
                        .Aggregate(prefix, (state, command) => state.Then(command) ?? state);
                    at += size;
                }
            }
        }

        var accident = violation.Traffic.Incidents.FirstOrDefault(incident => incident.Kind == property.Accident);
        string text = accident?.Text ?? cases.Cases.First(each => violation.Holds(each.Bad)).Text;
        return new(WithWaitsJoined(commands), text);
    }

    /// <summary>The first attempts take the cases in turn. Later ones draw a case, favouring the nearest.</summary>
    private static Case PickCase(IReadOnlyList<Case> cases, Random random, int attempt) =>
        attempt < 3
            ? cases[attempt % cases.Count]
            : cases[(int)(Math.Pow(random.NextDouble(), 3) * Math.Min(cases.Count, attempt))];

    private static SearchState? Replay(SearchState state, IEnumerable<Command> commands, Property property)
    {
        int refused = 0;
        foreach (var command in commands.TakeWhile(_ => refused < 6 && !state.Violates(property)))
        {
            var next = state.Then(command);
            state = next ?? state;
            refused = next is null ? refused + 1 : refused;
        }

        return state.Violates(property) ? state : null;
    }

    private static List<Command> WithWaitsJoined(List<Command> commands)
    {
        List<Command> joined = [];
        foreach (var command in commands)
        {
            if (command is Command.Wait wait && joined is [.., Command.Wait earlier])
            {
                joined[^1] = new Command.Wait(earlier.For + wait.For);
            }
            else
            {
                joined.Add(command);
            }
        }

        return joined;
    }

    /// <summary>Some cases are the moment before an accident. One or two moves bring it about.</summary>
    private static SearchState? Finish(SearchState brink, Property property, int moves = 2)
    {
        if (brink.Violates(property))
        {
            return brink;
        }

        if (moves == 0)
        {
            return null;
        }

        var finishes =
            from train in brink.Traffic.Trains
            from action in new[] { Driving.Move, Driving.DrawUp }
            let next = brink.Then(new FieldCommand.Drive(train.Name, action))
            where next is not null
            select Finish(next, property, moves - 1);
        return finishes.FirstOrDefault(found => found is not null);
    }

    /// <summary>Brings about the terms of a case one after another, keeping each while it works on the next.</summary>
    private static SearchState? Stage(Planner planner, SearchState? state, Expr bad, Random random, int attempt)
    {
        Expr[] terms = [.. Formulas.Conjuncts(Formulas.Plain(bad))];
        if (attempt > 0 && random.Next(3) > 0)
        {
            random.Shuffle(terms);
        }

        // An actor that is deaf after its term goes on believing it. One that is deaf beforehand does not hear of its
        // rival.
        int deafness = attempt < 2 ? -1 : random.Next(5);
        for (int done = 0; done < terms.Length && state is not null; done++)
        {
            bool isLast = done + 1 == terms.Length;
            if (deafness == 0 && !isLast)
            {
                state = Deafen(planner, state, terms[^1], terms[done]);
            }

            state = planner.Achieve(state, terms[done], terms[..done]);
            if (deafness is 1 or 2 && !isLast && state is not null && !state.Holds(terms[done + 1]))
            {
                state = Deafen(planner, state, terms[done], terms[done + 1]);
            }
        }

        return state;
    }

    /// <summary>Holds up all messages to the actors that one condition reads and another does not.</summary>
    private static SearchState Deafen(Planner planner, SearchState state, Expr condition, Expr other) =>
        condition
            .Variables()
            .Select(variable => variable.Actor)
            .Except(other.Variables().Select(variable => variable.Actor))
            .Where(actor => actor >= 0)
            .Aggregate(state, planner.Deafen);
}
