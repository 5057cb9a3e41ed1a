using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace Tappet.Proof;

/// <summary>
/// Has a SAT solver confirm every contradiction that a proof rests on. Those that differ only in
/// the names of their variables are confirmed once, and a railway repeats itself a great deal.
/// </summary>
internal sealed class Checker(ISolver solver)
{
    /// <summary>A call of the solver costs more than one small contradiction does, so several go together.</summary>
    private const int BatchSize = 24;

    private readonly ConcurrentDictionary<int[], Claimed> shapes = new(new SameNumbers());
    private int unshared;

    /// <summary>Turn it off to measure a railway in which nothing is like anything else.</summary>
    public bool SharesShapes { get; init; } = true;

    /// <summary>How many different shapes of contradiction have been claimed.</summary>
    public int Shapes => shapes.Count;

    /// <summary>Gives what one thread uses to claim contradictions.</summary>
    public Claims NewClaims() => new(this);

    /// <summary>Confirms all that has been claimed so far.</summary>
    /// <exception cref="InvalidOperationException">The solver found a state that satisfies one of them.</exception>
    public void Confirm(Workers workers)
    {
        Claimed[][] batches = [.. shapes.Values.Where(claimed => claimed.Facts is not null).Chunk(BatchSize)];
        workers.Each("checking", batches, batch =>
        {
            var encoder = new Encoder();
            var contradictions = batch.Select(claimed => claimed.Facts).OfType<Expr[]>();
            int any = encoder.Aig.Any([.. contradictions.Select(facts => encoder.Encode(Expr.All(facts)))]);
            if (solver.IsSatisfiable(new Cnf(encoder.Aig, [any]), workers.Cancel))
            {
                throw new InvalidOperationException(
                    "The solver disagrees with a step of the proof, so nothing is proved. This is a fault in Tappet."
                );
            }

            Array.ForEach(batch, claimed => claimed.Facts = null);
            return true;
        });
    }

    internal sealed class Claims(Checker checker)
    {
        private readonly ConcurrentDictionary<int[], Claimed>.AlternateLookup<ReadOnlySpan<int>> known =
            checker.shapes.GetAlternateLookup<ReadOnlySpan<int>>();
        private readonly List<int> shape = [];
        private readonly List<Variable> variables = [];

        /// <summary>Claims that no state satisfies all of these plain expressions.</summary>
        public void Contradiction(List<Expr> facts)
        {
            shape.Clear();
            variables.Clear();
            if (checker.SharesShapes)
            {
                facts.ForEach(Write);
            }
            else
            {
                shape.Add(Interlocked.Increment(ref checker.unshared));
            }

            if (!known.ContainsKey(CollectionsMarshal.AsSpan(shape)))
            {
                checker.shapes.TryAdd([.. shape], new Claimed { Facts = [.. facts] });
            }
        }

        private void Write(Expr plain)
        {
            if (plain is Expr.Junction junction)
            {
                shape.Add(~((junction.Terms.Count * 2) + (junction.IsAll ? 1 : 0)));
                for (int i = 0; i < junction.Terms.Count; i++)
                {
                    Write(junction.Terms[i]);
                }

                return;
            }

            var test = (Expr.Test)plain;
            int number = 0;
            while (number < variables.Count && variables[number] != test.Variable)
            {
                number++;
            }

            if (number == variables.Count)
            {
                variables.Add(test.Variable);
            }

            shape.Add((number * 32) + test.Variable.Values.Count);
            shape.Add((int)test.Mask);
        }
    }

    private sealed class Claimed
    {
        /// <summary>One instance of the shape, or null once it is confirmed.</summary>
        public Expr[]? Facts { get; set; }
    }

    private sealed class SameNumbers : IEqualityComparer<int[]>, IAlternateEqualityComparer<ReadOnlySpan<int>, int[]>
    {
        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<int> alternate, int[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(int[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<int> alternate)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(alternate));
            return hash.ToHashCode();
        }

        public int[] Create(ReadOnlySpan<int> alternate) => alternate.ToArray();
    }
}
