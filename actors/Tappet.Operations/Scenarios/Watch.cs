using Tappet.Layout;

namespace Tappet.Operations;

/// <summary>A condition that must never become true while a scenario plays.</summary>
/// <param name="Text">What has gone wrong if it does.</param>
internal sealed record Watch(string Name, string Text, Expr Condition)
{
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
