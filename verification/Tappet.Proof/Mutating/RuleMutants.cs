using System.Text.Json;
using System.Text.RegularExpressions;

namespace Tappet.Proof;

/// <summary>
/// The slips that equipment's rules can have. Each is made in all the equipment of one kind, as a slip in the source
/// would be.
/// </summary>
internal sealed partial class RuleMutants(Interlocking interlocking)
{
    private const int MostWords = 9;

    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(30);
    private static readonly string[] Answers = Variable.ValuesOf<Answer>();

    /// <summary>Words of C# that say nothing about signalling.</summary>
    private static readonly HashSet<string> Noise =
    [
        "Expr",
        "Select",
        "Concat",
        "Of",
        "each",
        "is",
        "Is",
        "null",
        "True",
        "False",
        "Claim",
        "Requirement",
        "Answer",
        "Stage",
        "Lie",
    ];

    public IEnumerable<Mutant> All() =>
        interlocking.Network.Machines.GroupBy(machine => machine.Item.Kind).SelectMany(OfKind);

    private IEnumerable<Mutant> OfKind(IGrouping<string, Machine> machines)
    {
        string kind = machines.Key;
        var guards = machines
            .SelectMany(machine => machine.Rules)
            .SelectMany(rule => rule.Sources.Select(source => (rule.Name, source)))
            .Distinct();
        foreach (var (rule, source) in guards)
        {
            string change = $"rule \"{rule}\" lacks its guard {source}";
            yield return Make(kind, [rule, Words(source)], change, machine => Unguarded(machine, rule, source));
        }

        if (machines.SelectMany(LocksOf).Any())
        {
            yield return Make(
                kind,
                ["lock-released-by-timeout"],
                $"grants are taken back after {Lease.TotalSeconds}s",
                Leased
            );
            yield return Make(kind, ["grant-before-persist"], "grants are sent without being journalled", Unjournalled);
        }
    }

    /// <summary>Its answers to the claims of other actors.</summary>
    private static IEnumerable<Variable> LocksOf(Machine machine) =>
        machine.Stored.Where(variable => variable.Values.SequenceEqual(Answers));

    private static Machine Unjournalled(Machine machine) =>
        machine with
        {
            Stored = [.. machine.Stored.Except(LocksOf(machine))],
        };

    private static Machine Unguarded(Machine machine, string name, GuardSource source) =>
        machine with
        {
            Rules = [.. machine.Rules.Select(rule => rule.Name == name ? Unguarded(rule, source) : rule)],
        };

    private static Rule Unguarded(Rule rule, GuardSource source) =>
        rule with
        {
            Guards = [.. rule.Guards.Where((_, index) => rule.Sources[index] != source)],
            Sources = [.. rule.Sources.Where(other => other != source)],
        };

    private static Machine Leased(Machine machine) =>
        LocksOf(machine)
            .Aggregate(machine, (before, variable) =>
            {
                var answer = new Choice<Answer>(variable);
                var over = new Variable(
                    machine.Index,
                    before.Variables.Count,
                    Role.Timer,
                    $"the lease of the {variable}",
                    ["not yet over", "over"]
                );
                return before with
                {
                    Variables = [.. before.Variables, over],
                    Timers = [.. before.Timers, new Countdown(over, Lease, answer.Is(Answer.Granted, Answer.Used))],
                    Rules =
                    [
                        .. before.Rules,
                        new Rule("time out", variable.Name, [over.Is(1)], [answer.Becomes(Answer.Denied)]),
                    ],
                };
            });

    private static string Words(GuardSource source)
    {
        var tokens = Tokens().Matches(Wording().Replace(source.Text, string.Empty)).Select(token => token.Value);
        var words = tokens.Where(token => !Noise.Contains(token)).Select(WordFor).Take(MostWords);
        return string.Join('-', words.Prepend(source.Word));
    }

    private static string WordFor(string token) =>
        token switch
        {
            "!" => "not",
            "|" => "or",
            "&" => "and",
            _ => JsonNamingPolicy.KebabCaseLower.ConvertName(token),
        };

    /// <summary>What is there for refusals, and the heads of lambdas.</summary>
    [GeneratedRegex("""\.(Means|Causes)\(\$?"[^"]*"|\w+ =>""")]
    private static partial Regex Wording();

    [GeneratedRegex(@"[A-Za-z]\w*|[!|&]")]
    private static partial Regex Tokens();

    private Mutant Make(string kind, string[] entry, string change, Func<Machine, Machine> alter) =>
        new(Mutant.NameOf(["rules", kind, .. entry]), $"in every {kind}, {change}", () =>
            interlocking with
            {
                Network = interlocking.Network.With(machine => machine.Item.Kind == kind ? alter(machine) : machine),
            }
        );
}
