using Tappet.Layout;
using Tappet.Proof;

namespace Tappet.Drills;

/// <summary>A condition that must never become true while a scenario plays.</summary>
/// <param name="Text">What has gone wrong if it does.</param>
internal sealed record Watch(string Name, string Text, Expr Condition)
{
    /// <summary>
    /// A watch for each case that the prover rules out and a running railway can show, the invariants among them. The
    /// other hazards are accidents.
    /// </summary>
    public static IReadOnlyList<Watch> Hazards(Railway railway, Interlocking interlocking) =>
        [
            .. from property in new Hazards(interlocking, railway.Scheme).All()
            where property.IsVisible
            from each in property.Cases
            select new Watch(property.Name, each.Text, each.Bad & !each.Excuse),
        ];

    /// <summary>A watch for each of the invariants in the railway's own data.</summary>
    public static IReadOnlyList<Watch> Invariants(Interlocking interlocking) =>
        [
            .. interlocking
                .Scheme.Invariants.Where(invariant => invariant.Within is null)
                .Select(invariant => new Watch(
                    invariant.Name,
                    $"invariant {invariant.Name} is broken",
                    !interlocking.Works.Readings.Truth(invariant.Always)
                )),
        ];
}
