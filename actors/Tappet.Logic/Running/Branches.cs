namespace Tappet.Logic;

/// <summary>
/// Expressions compiled to one table of two-way branches, which is walked without recursion or allocation.
/// </summary>
internal sealed class Branches
{
    private const int Yes = -1;
    private const int No = -2;

    private Branch[] table = new Branch[16];
    private int count;

    /// <summary>
    /// Compiles an expression over one machine's state, and gives the entry to pass to <see cref="Holds"/>.
    /// </summary>
    public int Add(Expr expr) => Add(expr, Yes, No);

    public (int Entry, byte Value)[] Add(Selection selection) =>
        [.. selection.Cases.Select(each => (Add(each.When), each.Value))];

    /// <summary>Compiles each of some things, and gives for each variable the places of those that read it.</summary>
    public T[] AddEach<TSource, T>(
        IEnumerable<TSource> sources,
        Func<TSource, T> compile,
        int variables,
        out int[][] readers
    )
    {
        var found = new List<int>?[variables];
        List<T> compiled = [];
        foreach (var source in sources)
        {
            int first = count;
            compiled.Add(compile(source));
            foreach (var branch in table.AsSpan(first..count))
            {
                var places = found[branch.Variable] ??= [];
                if (places.Count == 0 || places[^1] != compiled.Count - 1)
                {
                    places.Add(compiled.Count - 1);
                }
            }
        }

        readers = Array.ConvertAll(found, places => places?.ToArray() ?? []);
        return [.. compiled];
    }

    public bool Holds(int entry, ReadOnlySpan<byte> state)
    {
        var branches = table;
        while (entry >= 0)
        {
            ref readonly var branch = ref branches[entry];
            entry = ((branch.Mask >> state[branch.Variable]) & 1) != 0 ? branch.IfSo : branch.IfNot;
        }

        return entry == Yes;
    }

    public byte Select((int Entry, byte Value)[] cases, ReadOnlySpan<byte> state)
    {
        foreach (var (entry, value) in cases)
        {
            if (Holds(entry, state))
            {
                return value;
            }
        }

        return 0;
    }

    private int Add(Expr expr, int ifSo, int ifNot)
    {
        switch (expr)
        {
            case Expr.Worded worded:
                return Add(worded.Inner, ifSo, ifNot);

            case Expr.Junction junction:
                int next = junction.IsAll ? ifSo : ifNot;
                for (int i = junction.Terms.Count - 1; i >= 0; i--)
                {
                    next = junction.IsAll ? Add(junction.Terms[i], next, ifNot) : Add(junction.Terms[i], ifSo, next);
                }

                return next;

            case Expr.Test test:
                if (count == table.Length)
                {
                    Array.Resize(ref table, count * 2);
                }

                table[count] = new Branch(test.Variable.Index, test.Mask, ifSo, ifNot);
                return count++;

            default:
                throw new ArgumentOutOfRangeException(nameof(expr));
        }
    }

    private readonly record struct Branch(int Variable, uint Mask, int IfSo, int IfNot);
}
