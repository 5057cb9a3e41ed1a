namespace Tappet.Proof;

/// <summary>
/// Rewrites expressions into equal ones that are easier to reason about. The results have no wording.
/// </summary>
internal static class Formulas
{
    /// <summary>Multiplying out is worth it up to this many terms, however few there were before.</summary>
    private const int MostProducts = 16;

    public static Expr Plain(Expr expr) => Substitute(expr, test => test);

    /// <summary>Replaces each test, and merges the tests of one variable that come to stand side by side.</summary>
    public static Expr Substitute(Expr expr, Func<Expr.Test, Expr> replace)
    {
        switch (expr)
        {
            case Expr.Worded worded:
                return Substitute(worded.Inner, replace);

            case Expr.Junction junction:
                List<Expr> terms = new(junction.Terms.Count);
                for (int i = 0; i < junction.Terms.Count; i++)
                {
                    if (!Add(terms, Substitute(junction.Terms[i], replace), junction.IsAll))
                    {
                        return Expr.Of(!junction.IsAll);
                    }
                }

                return Join(terms, junction.IsAll);

            default:
                return replace((Expr.Test)expr);
        }
    }

    /// <summary>The terms that must all hold for a plain expression to hold.</summary>
    public static IReadOnlyList<Expr> Conjuncts(Expr plain) =>
        plain is Expr.Junction { IsAll: true } all ? all.Terms : [plain];

    /// <summary>As <see cref="Conjuncts"/>, but "a implies b and c" is split too.</summary>
    public static IEnumerable<Expr> Parts(Expr plain) => Conjuncts(plain).SelectMany(MultiplyOut);

    /// <summary>Makes "a or (b and c)" into "a or b" and "a or c", unless that would give too many parts.</summary>
    private static IEnumerable<Expr> MultiplyOut(Expr conjunct)
    {
        if (conjunct is not Expr.Junction any)
        {
            return [conjunct];
        }

        var groups = any.Terms.OfType<Expr.Junction>().ToList();
        double products = groups.Aggregate(1.0, (product, group) => product * group.Terms.Count);
        if (groups.Count == 0 || (groups.Count > 1 && products > MostProducts))
        {
            return [conjunct];
        }

        return groups[0]
            .Terms.SelectMany(term =>
            {
                List<Expr> terms = [.. any.Terms.Where(other => other != groups[0])];
                return Add(terms, term, isAll: false) ? Parts(Join(terms, isAll: false)) : [];
            });
    }

    private static Expr Join(List<Expr> terms, bool isAll) =>
        terms.Count switch
        {
            0 => Expr.Of(isAll),
            1 => terms[0],
            _ => new Expr.Junction(isAll, terms),
        };

    /// <summary>Adds a term to a junction, and gives false if that settles its value.</summary>
    private static bool Add(List<Expr> terms, Expr term, bool isAll)
    {
        if (term is Expr.Junction junction && (junction.IsAll == isAll || junction.Terms.Count == 0))
        {
            bool open = junction.IsAll == isAll;
            for (int i = 0; open && i < junction.Terms.Count; i++)
            {
                open = Add(terms, junction.Terms[i], isAll);
            }

            return open;
        }

        for (int i = 0; term is Expr.Test test && i < terms.Count; i++)
        {
            if (terms[i] is Expr.Test other && other.Variable == test.Variable)
            {
                terms[i] = Expr.OneOf(test.Variable, isAll ? test.Mask & other.Mask : test.Mask | other.Mask);
                return terms[i] is Expr.Test;
            }
        }

        terms.Add(term);
        return true;
    }
}
