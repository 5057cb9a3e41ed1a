using System.Text.Json;

namespace Tappet.Logic;

/// <summary>Who changes a variable, and what a restart does to it.</summary>
internal enum Role
{
    /// <summary>Changed by rules and journalled. It survives a restart.</summary>
    Stored,

    /// <summary>Changed by rules and lost in a restart.</summary>
    Volatile,

    /// <summary>Read from the actor's own field equipment.</summary>
    Input,

    /// <summary>The last value heard over a link. Its last value, "unknown", is its value after a restart.</summary>
    View,

    /// <summary>Whether a timer has run out. It starts again from zero after a restart.</summary>
    Timer,

    /// <summary>Outside every actor: where the trains are, what a link is carrying. Only proofs read it.</summary>
    World,
}

/// <summary>A variable with a few named values, numbered from zero.</summary>
internal sealed class Variable(
    int actor,
    int index,
    Role role,
    string name,
    IReadOnlyList<string> values,
    byte initial = 0
)
{
    /// <summary>The machine that holds it, or -1 for <see cref="Role.World"/>.</summary>
    public int Actor { get; } = actor;

    /// <summary>Its place in that machine's state.</summary>
    public int Index { get; } = index;

    public Role Role { get; } = role;

    /// <summary>Unique in its machine, and worded so that "{name} is {value}" reads as a sentence.</summary>
    public string Name { get; } = name;

    public IReadOnlyList<string> Values { get; } =
        values.Count is > 0 and < 32
            ? values
            : throw new ArgumentException($"{name} must have from 1 to 31 values.", nameof(values));

    public byte Initial { get; } = initial;

    /// <summary>The kind of fact that the journal records when it changes, such as "LeverMoved".</summary>
    public string Fact { get; init; } = "Changed";

    public static Variable InWorld(string name, IReadOnlyList<string> values, byte initial = 0) =>
        new(-1, -1, Role.World, name, values, initial);

    /// <summary>The values of an enum in the words that users read: AdvanceWarning is "advance-warning".</summary>
    public static string[] ValuesOf<T>()
        where T : struct, Enum => [.. Enum.GetNames<T>().Select(JsonNamingPolicy.KebabCaseLower.ConvertName)];

    public Expr Is(int value) => Expr.OneOf(this, 1u << value);

    public override string ToString() => Name;
}

/// <summary>Gives a variable a value.</summary>
internal readonly record struct Assignment(Variable Variable, byte Value);

/// <summary>A variable that is false or true. It stands for "is true" in an expression.</summary>
internal readonly record struct Flag(Variable Variable)
{
    public Expr On => Variable.Is(1);

    public Expr Off => Variable.Is(0);

    public Assignment Set => new(Variable, 1);

    public Assignment Reset => new(Variable, 0);

    public static implicit operator Expr(Flag flag) => flag.On;

    public static Expr operator !(Flag flag) => flag.Off;

    public static Expr operator &(Flag left, Flag right) => left.On & right.On;

    public static Expr operator |(Flag left, Flag right) => left.On | right.On;
}

/// <summary>A variable whose values are those of an enum.</summary>
internal readonly record struct Choice<T>(Variable Variable)
    where T : struct, Enum
{
    public static byte Number(T value) => Convert.ToByte(value, null);

    public Expr Is(params ReadOnlySpan<T> values)
    {
        uint mask = 0;
        foreach (var value in values)
        {
            mask |= 1u << Number(value);
        }

        return Expr.OneOf(Variable, mask);
    }

    public Assignment Becomes(T value) => new(Variable, Number(value));
}

/// <summary>
/// Another actor's yes or no, as last heard. Neither holds while nothing has been heard,
/// so a rule has to say which way doubt falls.
/// </summary>
internal readonly record struct Indication(Wire Wire)
{
    public Expr Yes => Wire.View.Is(1);

    public Expr No => Wire.View.Is(0);
}
