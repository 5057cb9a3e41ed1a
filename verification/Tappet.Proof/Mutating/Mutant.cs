using System.Text.RegularExpressions;
using Tappet.Layout;

namespace Tappet.Proof;

/// <summary>A railway with one locking condition taken out or weakened.</summary>
/// <param name="Name">It needs no quoting in a shell, and depends only on what is changed.</param>
/// <param name="Change">What is different, in words.</param>
internal sealed partial record Mutant(string Name, string Change, Func<Interlocking> Build)
{
    /// <summary>Every mutant of a railway: those of its data, then those of its equipment's rules.</summary>
    public static IReadOnlyList<Mutant> AllOf(Railway railway, Interlocking interlocking)
    {
        Dictionary<string, int> uses = new(StringComparer.OrdinalIgnoreCase);
        List<Mutant> mutants = [];
        foreach (var mutant in new DataMutants(railway).All().Concat(new RuleMutants(interlocking).All()))
        {
            int copy = uses.GetValueOrDefault(mutant.Name) + 1;
            uses[mutant.Name] = copy;
            mutants.Add(copy == 1 ? mutant : mutant with { Name = $"{mutant.Name}-{copy}" });
        }

        return mutants;
    }

    public static string NameOf(params IEnumerable<string> parts) =>
        string.Join('/', parts.Select(part => Gaps().Replace(part, "-").Trim('-')));

    [GeneratedRegex(@"[^\w.]+")]
    private static partial Regex Gaps();
}
