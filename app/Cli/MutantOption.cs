using System.CommandLine;
using System.IO.Enumeration;
using Tappet.Layout;
using Tappet.Layout.Text;
using Tappet.Proof;

namespace Tappet.App.Cli;

internal sealed class MutantOption : Option<string>
{
    public MutantOption(string description)
        : base("--mutant")
    {
        Description = description;
        HelpName = "NAME";
    }

    /// <summary>The mutants that it matches, where * stands for anything. Without it, all of them.</summary>
    public IReadOnlyList<Mutant> Select(Invocation call, Railway railway, Interlocking interlocking)
    {
        var all = Mutant.AllOf(railway, interlocking);
        if (call.Value(this) is not { } pattern)
        {
            return all;
        }

        var matching = all.Where(mutant => FileSystemName.MatchesSimpleExpression(pattern, mutant.Name)).ToList();
        if (matching.Count == 0)
        {
            string advice = Spelling.DidYouMean(pattern, all.Select(mutant => mutant.Name))
                ?? "verify --mutate --timeout 0 lists them.";
            throw new UsageException($"No mutant is named {Spelling.Quote(pattern)}. {advice}");
        }

        return matching;
    }

    /// <summary>The railway's interlocking, or that of the one mutant that is named.</summary>
    public (Interlocking Interlocking, Mutant? Mutant) Build(Invocation call, Railway railway)
    {
        var interlocking = railway.BuildInterlocking();
        if (call.Value(this) is not { } name)
        {
            return (interlocking, null);
        }

        if (Select(call, railway, interlocking) is not [var only])
        {
            throw new UsageException(
                $"{Spelling.Quote(name)} matches more than one mutant. Only verify --mutate takes several."
            );
        }

        return (only.Build(), only);
    }
}
