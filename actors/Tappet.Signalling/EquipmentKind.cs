namespace Tappet.Signalling;

/// <summary>
/// What the rest of the program must know of one kind of item. Each is declared beside its rules and named in
/// <see cref="EquipmentKinds.All"/>.
/// </summary>
/// <param name="Name">One of <see cref="Kinds"/>.</param>
internal sealed record EquipmentKind(string Name)
{
    /// <summary>The states that the panel shows and that "expect" can ask for.</summary>
    public IReadOnlyList<string> Shows { get; init; } = [];

    /// <summary>A railway file can give an item states of its own, such as the positions of a switch.</summary>
    public bool MayHaveOwnStates { get; init; }

    /// <summary>A further word for "expect", which stands for several of <see cref="Shows"/>.</summary>
    public StateGroup? Group { get; init; }

    /// <summary>The states that a condition can ask about. Its rules define each in <see cref="Readings"/>.</summary>
    public IReadOnlyList<string> Conditions { get; init; } = [];

    /// <summary>What it reports from the field, if anything.</summary>
    public FieldInput? Input { get; init; }

    /// <summary>What it is told to do in the field, if anything.</summary>
    public DrivenOutput? Output { get; init; }

    /// <summary>For a kind with two states: shows the second while the condition holds.</summary>
    public Selection Showing(Expr second) => new(Shows, [(second, 1)]);
}

internal sealed record StateGroup(string Word, IReadOnlyList<string> States);

/// <param name="Values">The first permits nothing, and is what failed equipment reports.</param>
internal sealed record FieldInput(IReadOnlyList<string> Values)
{
    /// <summary>It is worked out from the node's own clock, even where all else is read from real equipment.</summary>
    public bool FollowsClock { get; init; }

    /// <summary>Gives the items that "fail" and "repair" apply to. Null if the kind takes neither.</summary>
    public Func<Scheme, IEnumerable<Item>>? Failable { get; init; }

    /// <summary>Gives any items that are read by the node which has a track, wherever they were declared.</summary>
    public Func<Scheme, IEnumerable<(Item Item, Item Track)>> ReadWithTrack { get; init; } = _ => [];

    /// <summary>
    /// What sound equipment reports in the simulated field, for each value of its output. Null if that depends on
    /// trains or on time, which the field must then model.
    /// </summary>
    public IReadOnlyList<byte>? Answers { get; init; }

    public static FieldInput Of<T>()
        where T : struct, Enum => new(Variable.ValuesOf<T>());

    /// <summary>An input whose simulated equipment answers its own output at once.</summary>
    public static FieldInput Answering<TOutput, TInput>(Func<TOutput, TInput> answer)
        where TOutput : struct, Enum
        where TInput : struct, Enum =>
        Of<TInput>() with
        {
            Answers = [.. Enum.GetValues<TOutput>().Select(answer).Select(Choice<TInput>.Number)],
        };
}

/// <summary>Whether it holds or falls safe is said where it is written: see <see cref="Output.Fallback"/>.</summary>
internal sealed record DrivenOutput(IReadOnlyList<string> Values)
{
    /// <summary>
    /// Gives each item with the tracks that it stands on. A node that has one of those tracks is sent the output too,
    /// because its simulated trains must see it.
    /// </summary>
    public Func<Works, IEnumerable<(Item Item, IEnumerable<Item> Tracks)>> StandsOn { get; init; } = _ => [];

    public static DrivenOutput Of<T>()
        where T : struct, Enum => new(Variable.ValuesOf<T>());
}
