namespace Tappet.Runtime;

/// <summary>The journal as people read it: the train register.</summary>
internal static class Register
{
    public static IEnumerable<RegisterLine> Lines(JournalFile file) =>
        from row in file.Rows()
        from fact in Facts(row.Entry)
        select new RegisterLine(row.Entry.When, row.Actor, row.Number, fact.Kind, fact.Subject, fact.Value);

    private static IEnumerable<Fact> Facts(Entry entry)
    {
        if (entry.Incarnation > 0)
        {
            yield return new("Started", "incarnation", $"{entry.Incarnation}");
        }

        if (entry.Command is { } command)
        {
            yield return new("CommandGiven", "command", command.Text);
        }

        foreach (var fact in entry.AllFacts)
        {
            yield return fact;
        }

        foreach (var train in entry.Trains)
        {
            yield return new("TrainReported", $"train {train.Name}", train.Passages.Count == 0 ? "gone" : $"on {string.Join(", ", train.Passages.Select(passage => passage.Track))}");
        }
    }
}

/// <param name="Entry">The number of the actor's entry. Lines with the same one were written together.</param>
internal sealed record RegisterLine(DateTimeOffset Time, string Actor, long Entry, string Kind, string Subject, string Value);
