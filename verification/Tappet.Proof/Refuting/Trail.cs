using System.Runtime.InteropServices;

namespace Tappet.Proof;

/// <summary>One narrowing of a variable's values.</summary>
/// <param name="Earlier">The place on the trail of this variable's narrowing before, or -1.</param>
/// <param name="Reason">The clause that forced it, or null for a guess.</param>
/// <param name="Level">How many guesses were in force.</param>
internal readonly record struct Narrowing(int Variable, uint Before, uint After, int Earlier, Clause? Reason, int Level)
{
    public uint Removed => Before & ~After;
}

/// <summary>
/// The values that each variable can still have, and the narrowings that led there, which can be undone in order.
/// </summary>
internal sealed class Trail(LemmaBase lemmas)
{
    private readonly List<Narrowing> narrowings = [];
    private Cell[] cells = [.. lemmas.Domains.Zip(lemmas.Initial, (domain, initial) => new Cell(domain, initial))];

    public int Count => narrowings.Count;

    public int Level => narrowings.Count == 0 ? 0 : narrowings[^1].Level;

    public ref readonly Narrowing this[int place] => ref CollectionsMarshal.AsSpan(narrowings)[place];

    public uint Values(int variable) => cells[variable].Values;

    public int Latest(int variable) => cells[variable].Latest;

    /// <summary>
    /// The value that a variable has if nothing narrows it further: its first one if it can, or else the lowest left.
    /// </summary>
    public uint Resting(int variable) => cells[variable].Resting;

    public bool IsAwayFromStart(int variable) => (cells[variable].Values & cells[variable].Initial) == 0;

    /// <summary>Makes room for a two-valued variable beyond those of the lemmas.</summary>
    public void Declare(int variable)
    {
        if (variable == cells.Length)
        {
            Array.Resize(ref cells, cells.Length + 1024);
        }

        cells[variable] = new Cell(3, 1);
    }

    public void Narrow(Literal literal, Clause? reason)
    {
        ref var cell = ref cells[literal.Variable];
        uint left = cell.Values & literal.Mask;
        int level = reason is null ? Level + 1 : Level;
        narrowings.Add(new(literal.Variable, cell.Values, left, cell.Latest, reason, level));
        cell.Set(left, narrowings.Count - 1);
    }

    public Narrowing Undo()
    {
        var last = narrowings[^1];
        narrowings.RemoveAt(narrowings.Count - 1);
        cells[last.Variable].Set(last.Before, last.Earlier);
        return last;
    }

    /// <summary>The level at which a false literal became so.</summary>
    public int LevelOf(Literal literal)
    {
        int place = Latest(literal.Variable);
        while ((this[place].Before & literal.Mask) == 0)
        {
            place = this[place].Earlier;
        }

        return this[place].Level;
    }

    private struct Cell(uint values, uint initial)
    {
        public readonly uint Initial = initial;
        public uint Values = values;
        public uint Resting = initial;
        public int Latest = -1;

        public void Set(uint left, int latest)
        {
            Values = left;
            Resting = (left & Initial) != 0 ? Initial : left & (0 - left);
            Latest = latest;
        }
    }
}
