using Tappet.Operations;
using Tappet.Proof;

namespace Tappet.Embedding;

/// <summary>How far something was decided.</summary>
public enum CheckStatus
{
    /// <summary>There is neither a proof nor a counterexample.</summary>
    Undecided,

    /// <summary>
    /// It holds in every state that the model can reach, given the assumptions that are named with it.
    /// </summary>
    Proved,

    /// <summary>A deadline was met in simulation. That is not a proof.</summary>
    Timed,

    /// <summary>Commands were found that use the route, lever or key.</summary>
    Usable,

    /// <summary>There is a counterexample, or a proof that something can never be used.</summary>
    Violated,
}

/// <summary>What verifying a railway found.</summary>
public sealed class Verification
{
    internal Verification(Report report, Traces traces)
    {
        Status = Check.StatusOf(report.Verdict);
        Checks = [.. report.All.Select(result => new Check(result, traces))];
        Assumptions = report.Assumptions;
    }

    /// <summary>Violated if any check is, or else undecided if any is, or else proved.</summary>
    public CheckStatus Status { get; }

    /// <summary>Each hazard, invariant and deadline, and then each thing that must be usable.</summary>
    public IReadOnlyList<Check> Checks { get; }

    /// <summary>The wording of each named assumption.</summary>
    public IReadOnlyDictionary<string, string> Assumptions { get; }
}

/// <summary>What was found about one property or use.</summary>
public sealed class Check
{
    internal Check(Result result, Traces traces)
    {
        Name = result.Name;
        Status = StatusOf(result.Verdict);
        Given = result.Given;
        Detail = result.Detail;
        Commands = traces.Lines(result.Commands ?? []);
    }

    /// <summary>Its name, as <c>tappet verify</c> prints it.</summary>
    public string Name { get; }

    /// <summary>How far it was decided.</summary>
    public CheckStatus Status { get; }

    /// <summary>The names of the assumptions that its proof rests on.</summary>
    public IReadOnlyList<string> Given { get; }

    /// <summary>What goes wrong, or why nothing was decided.</summary>
    public string? Detail { get; }

    /// <summary>The counterexample or the witness, as lines for <see cref="Simulator.Execute"/>.</summary>
    public IReadOnlyList<string> Commands { get; }

    internal static CheckStatus StatusOf(CheckVerdict verdict) =>
        verdict switch
        {
            CheckVerdict.Proved or CheckVerdict.ProvedGiven => CheckStatus.Proved,
            CheckVerdict.Timed => CheckStatus.Timed,
            CheckVerdict.Usable => CheckStatus.Usable,
            CheckVerdict.Violated => CheckStatus.Violated,
            _ => CheckStatus.Undecided,
        };
}
