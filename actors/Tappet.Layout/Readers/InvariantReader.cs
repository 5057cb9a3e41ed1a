using Tappet.Layout.Conditions;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

internal static class InvariantReader
{
    public const string Kind = "invariant";

    public static List<Invariant> Read(ConfigObject top, Scheme scheme)
    {
        top.MarkAsRemark("invariants");
        var start = new StartState(scheme, isWhole: !top.Draft.DefiniteFaults.Any);
        List<Invariant> invariants = [];
        foreach (var (id, data) in Declaration.In([top], "invariants", Kind, "never", "always", "within"))
        {
            var key = data.Has("never") ? "never" : "always";
            if (key == "never")
            {
                data.Forbid("it has \"never\"", "always");
            }
            else if (!data.Has("always"))
            {
                data.Lacks($"{id} says nothing", "Add never = \"...\" or always = \"...\".");
            }

            if (data.Condition(key) is not { } condition)
            {
                continue;
            }

            var always = key == "never" ? new Condition.Not(condition) : condition;
            if (start.Satisfies(always) == false)
            {
                data.Fault(
                    data.PlaceOf(key),
                    $"{id} is broken before anything has moved",
                    "A railway starts with levers and points normal, keys in and tracks clear: allow for that."
                );
            }

            var within = data.Duration("within");
            invariants.Add(new Invariant(id.Name, always, within));
            var limit = within is { } time ? Quantities.Format(time) : null;
            data.List(id, Wording.Clauses((key, $"{condition}"), ("restored within", limit)));
        }

        return invariants;
    }
}
