namespace Tappet.Runtime;

/// <summary>Sums up an actor's entries without knowing its rules, so that it serves for those of any version.</summary>
internal static class ActorState
{
    /// <summary>One entry that states the latest of everything that these state.</summary>
    public static Entry Of(IEnumerable<Entry> entries)
    {
        var state = new Entry();
        OrderedDictionary<(string Kind, string Subject, int Incident), StoredFact> facts = [];
        OrderedDictionary<string, TrainPosition> trains = [];
        foreach (var entry in entries)
        {
            state.Incarnation = Math.Max(state.Incarnation, entry.Incarnation);
            state.Borders = entry.Borders?.Clone() ?? state.Borders;
            foreach (var fact in entry.Facts)
            {
                // An accident does not replace an earlier one at the same place.
                int incident = fact.Kind == FieldMemory.IncidentKind ? facts.Count : 0;
                facts[(fact.Kind, fact.Subject, incident)] = fact.Clone();
            }

            foreach (var train in entry.Trains)
            {
                trains[train.Name] = train.Clone();
            }
        }

        state.Facts.AddRange(facts.Values);
        state.Trains.AddRange(trains.Values.Where(train => train.Passages.Count > 0));
        return state;
    }

    /// <summary>An upgrade has said that the actor no longer exists.</summary>
    public static bool IsRetired(IReadOnlyList<Entry> entries) =>
        entries[^1] is { Restates: true, Incarnation: 0, Facts.Count: 0 };
}
