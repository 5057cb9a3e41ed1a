namespace Tappet.Runtime;

/// <summary>The journal as people read it: the train register.</summary>
internal static class Register
{
    /// <summary>No write takes this long without failing.</summary>
    private static readonly TimeSpan LongestWrite = TimeSpan.FromSeconds(30);

    public static IEnumerable<RegisterLine> Lines(IEnumerable<JournalRow> rows) =>
        from row in InTimeOrder(rows)
        from fact in Facts(row.Entry)
        select new RegisterLine(row.Entry.When, row.Actor, row.Number, fact.Kind, fact.Subject, fact.Value);

    /// <summary>
    /// Actors that step together may reach the journal in either order. A greater difference
    /// means that the clock was set back, and then the order written is the true one.
    /// </summary>
    private static IEnumerable<JournalRow> InTimeOrder(IEnumerable<JournalRow> rows)
    {
        PriorityQueue<JournalRow, (long Time, int Written)> recent = new();
        foreach (var (written, row) in rows.Index())
        {
            while (
                recent.TryPeek(out var earliest, out _)
                && (row.Entry.When - earliest.Entry.When).Duration() > LongestWrite
            )
            {
                yield return recent.Dequeue();
            }

            recent.Enqueue(row, (row.Entry.Time, written));
        }

        while (recent.TryDequeue(out var row, out _))
        {
            yield return row;
        }
    }

    private static IEnumerable<Fact> Facts(Entry entry)
    {
        foreach (string note in entry.UpgradeNotes)
        {
            yield return new("Upgraded", "journal", note);
        }

        // What an upgrade restates did not happen then.
        if (entry.Restates)
        {
            yield break;
        }

        if (entry.Incarnation > 0)
        {
            yield return new("Started", "incarnation", $"{entry.Incarnation}");
        }

        if (entry.Command is { } command)
        {
            yield return new("CommandGiven", "command", command.Text);
            if (command.By.Length > 0)
            {
                yield return new("GivenBy", "user", command.By);
            }
        }

        foreach (var fact in entry.AllFacts)
        {
            yield return fact;
        }

        foreach (var train in entry.Trains)
        {
            string gone = entry.Borders?.Leaving.FirstOrDefault(each => each.Train.Name == train.Name) is { } offer
                ? $"offered to the node of {offer.Neighbour}"
                : "gone";
            yield return new(
                "TrainReported",
                $"train {train.Name}",
                train.Passages.Count == 0
                    ? gone
                    : $"on {string.Join(", ", train.Passages.Select(passage => passage.Track))}"
            );
        }
    }
}

/// <param name="Entry">The number of the actor's entry. Lines with the same one were written together.</param>
internal sealed record RegisterLine(
    DateTimeOffset Time,
    string Actor,
    long Entry,
    string Kind,
    string Subject,
    string Value
);
