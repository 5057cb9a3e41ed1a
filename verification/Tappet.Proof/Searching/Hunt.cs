namespace Tappet.Proof;

/// <summary>Commands that violate a property, from a fresh start.</summary>
/// <param name="Text">What goes wrong at the end of them.</param>
internal sealed record Counterexample(IReadOnlyList<Command> Commands, string Text);

/// <summary>A property that induction left open.</summary>
/// <param name="Cases">Its open cases, those nearest to the first lemma that failed coming first.</param>
/// <param name="Suspects">The actors whose transitions broke the first lemmas.</param>
internal sealed record Quarry(Property Property, IReadOnlyList<Case> Cases, IReadOnlyList<int> Suspects);

/// <summary>
/// Looks for real counterexamples where induction failed. The same railway always gives the same ones.
/// </summary>
/// <param name="hints">
/// Conditions that break the first lemmas to fail, which a counterexample is likely to pass through.
/// </param>
internal sealed class Hunt(Playbook book, IReadOnlyList<Expr> hints, CancellationToken cancel)
{
    private const int CommandsPerAttempt = 400;
    private const int CasesWatched = 64;

    private readonly List<Trial> leads = [];

    /// <summary>Makes one attempt, and gives the trial in which a property is violated if it succeeds.</summary>
    /// <param name="others">Open properties that will do as well, if it comes upon them on its way.</param>
    public Trial? Attempt(Quarry quarry, IEnumerable<Quarry> others, int attempt)
    {
        var random = new Random((attempt * 1000) + quarry.Property.Name.Sum(letter => letter));
        var target = quarry.Cases[
            attempt < 3
                ? attempt % quarry.Cases.Count
                : (int)(Math.Pow(random.NextDouble(), 3) * Math.Min(quarry.Cases.Count, attempt))
        ];
        var nearby = quarry.Property with { Cases = [.. quarry.Cases.Take(CasesWatched), target] };
        Property[] watched =
        [
            nearby,
            .. others.Select(other => other.Property with { Cases = [.. other.Cases.Take(CasesWatched)] }),
        ];
        Trial? found = null;
        var planner = new Planner(book, attempt, CommandsPerAttempt + (attempt * 10), cancel)
        {
            Notice = trial => (found ??= watched.Any(trial.Violates) ? trial : null) is not null,
        };
        if (book.Start.Violates(nearby))
        {
            return book.Start;
        }

        var from = (attempt % 4) switch
        {
            2 when leads.Count > 0 => leads[random.Next(leads.Count)],
            3 when hints.Count > 0 => planner.Achieve(book.Start, hints[random.Next(hints.Count)]) ?? book.Start,
            _ => book.Start,
        };
        if (found is null && attempt % 3 == 2 && attempt > 4 && quarry.Suspects.Count > 0)
        {
            new Ramble(planner, random, quarry.Suspects[random.Next(quarry.Suspects.Count)]).From(from);
        }
        else if (found is null && Stage(planner, from, target.Bad, random, attempt) is { } brink)
        {
            found ??= Finish(brink, nearby);
        }

        return found;
    }

    /// <summary>Keeps a violation of one property as a place from which to look for others.</summary>
    public void Follow(Trial trial) => leads.Add(trial);

    /// <summary>Takes out every command that the violation does not need.</summary>
    public Counterexample Shrink(Trial violation, Property property)
    {
        var cases = property with
        {
            Cases = [.. property.Cases.Where(each => property.IsVisible && violation.Holds(each.Bad))],
        };
        var commands = violation.Commands;
        for (int size = 8, before = 0; size > 1 || before != commands.Count; size = Math.Max(size / 2, 1))
        {
            before = size == 1 ? commands.Count : 0;
            var prefix = book.Start;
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
                        .Aggregate(prefix, (trial, command) => trial.Then(command) ?? trial);
                    at += size;
                }
            }
        }

        return new(
            WithWaitsJoined(commands),
            violation.Traffic.Incidents.FirstOrDefault(incident => incident.Kind == property.Accident)?.Text
                ?? cases.Cases.First(each => violation.Holds(each.Bad)).Text
        );
    }

    private static Trial? Replay(Trial trial, IEnumerable<Command> commands, Property property)
    {
        int refused = 0;
        foreach (var command in commands.TakeWhile(_ => refused < 6 && !trial.Violates(property)))
        {
            var next = trial.Then(command);
            trial = next ?? trial;
            refused = next is null ? refused + 1 : refused;
        }

        return trial.Violates(property) ? trial : null;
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
    private static Trial? Finish(Trial brink, Property property, int moves = 2) =>
        brink.Violates(property) ? brink
        : moves == 0 ? null
        : brink
            .Traffic.Trains.SelectMany(train =>
                new[] { Driving.Move, Driving.DrawUp }.Select(action =>
                    brink.Then(new FieldCommand.Drive(train.Name, action))
                )
            )
            .Select(next => next is null ? null : Finish(next, property, moves - 1))
            .FirstOrDefault(found => found is not null);

    /// <summary>Brings about the terms of a case one after another, keeping each while it works on the next.</summary>
    private static Trial? Stage(Planner planner, Trial? trial, Expr bad, Random random, int attempt)
    {
        Expr[] terms = [.. Formulas.Conjuncts(Formulas.Plain(bad))];
        if (attempt > 0 && random.Next(3) > 0)
        {
            random.Shuffle(terms);
        }

        // An actor that is deaf after its term goes on believing it. One that is deaf beforehand does not hear of its
        // rival.
        int deafness = attempt < 2 ? -1 : random.Next(5);
        for (int done = 0; done < terms.Length && trial is not null; done++)
        {
            bool isLast = done + 1 == terms.Length;
            trial = planner.Achieve(
                deafness == 0 && !isLast ? Deafen(planner, trial, terms[^1], terms[done]) : trial,
                terms[done],
                terms[..done]
            );
            trial =
                deafness is 1 or 2 && !isLast && trial is not null && !trial.Holds(terms[done + 1])
                    ? Deafen(planner, trial, terms[done], terms[done + 1])
                    : trial;
        }

        return trial;
    }

    /// <summary>Holds up all messages to the actors that one condition reads and another does not.</summary>
    private static Trial Deafen(Planner planner, Trial trial, Expr condition, Expr other) =>
        condition
            .Variables()
            .Select(variable => variable.Actor)
            .Except(other.Variables().Select(variable => variable.Actor))
            .Where(actor => actor >= 0)
            .Aggregate(trial, planner.Deafen);
}
