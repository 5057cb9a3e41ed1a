namespace Tappet.Node;

/// <summary>Something that people are shown. Each replaces what was last shown of the same thing.</summary>
internal abstract record News;

/// <param name="State">
/// In the words that "expect" uses, or <see cref="Unknown"/> while its actor is not running.
/// </param>
internal sealed record ItemState(Item Item, string State) : News
{
    public const string Unknown = "unknown";
}

/// <summary>What people have written on a block, an authority or a pilot staff.</summary>
/// <param name="Item">What is blocked, the authority's area, or the staff.</param>
/// <param name="Key">The holder, or the authority's number.</param>
/// <param name="Authority">The item that shows how it stands, if it is an authority.</param>
internal sealed record Note(Item Item, string Key, string Text, Item? Authority);

/// <summary>All the notes that one actor keeps.</summary>
internal sealed record ActorNotes(int Actor, IReadOnlyList<Note> Notes) : News
{
    public static ActorNotes Of(Machine machine, IReadOnlyList<string> written)
    {
        var notes = machine
            .Dockets.Where(docket => written[docket.Index].Length > 0)
            .Select(docket => NoteOf(machine, docket, written[docket.Index]));
        return new(machine.Index, [.. notes]);
    }

    private static Note NoteOf(Machine machine, Docket docket, string written)
    {
        string[] keyAndText = written.Split(Docket.Separator, 2);
        var authority = machine
            .Outputs.Select(output => output.Item)
            .FirstOrDefault(item => item.Kind == Kinds.Authority && $"{item}" == docket.Name);
        return new(docket.Item, keyAndText[0], keyAndText.ElementAtOrDefault(1) ?? string.Empty, authority);
    }
}

/// <summary>Every note in the railway.</summary>
internal sealed record NoteList(IReadOnlyList<Note> Notes) : News;

internal sealed record FieldView(IReadOnlyList<TrainView> Trains, IReadOnlyList<string> Incidents) : News;

/// <param name="Tracks">From tail to head.</param>
internal sealed record TrainView(string Name, double Length, string State, IReadOnlyList<Item> Tracks)
{
    /// <summary>The state of a train that has been offered to the next node.</summary>
    public const string Waiting = "waiting";
}

/// <param name="Problem">What is wrong, in whole sentences.</param>
internal sealed record NodeStatus(Health Health, string? Problem = null) : News;

internal enum Health
{
    Starting,
    Working,

    /// <summary>Commands are taken, but some actor has stopped or is late.</summary>
    Degraded,

    /// <summary>No command is taken, and every signal is at stop.</summary>
    Stopped,

    /// <summary>Another node is working its locations, and is passed its commands.</summary>
    Standby,
}
