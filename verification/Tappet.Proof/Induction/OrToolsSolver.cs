using Google.OrTools.Sat;

namespace Tappet.Proof;

/// <summary>A SAT solver. It may be called from several threads at once.</summary>
internal interface ISolver
{
    /// <exception cref="OperationCanceledException">It stopped without an answer.</exception>
    bool IsSatisfiable(Cnf cnf, CancellationToken cancel);
}

/// <summary>OR-Tools' CP-SAT, used as a plain SAT solver.</summary>
internal sealed class OrToolsSolver : ISolver
{
    /// <summary>The queries are small and many, so all preparation costs more than it saves.</summary>
    private const string Parameters =
        "num_workers:1 cp_model_presolve:false cp_model_probing_level:0 symmetry_level:0 linearization_level:0 "
        + "catch_sigint_signal:false use_sat_inprocessing:false";

    public bool IsSatisfiable(Cnf cnf, CancellationToken cancel)
    {
        var model = new CpModel();
        var boolean = new IntegerVariableProto { Domain = { 0, 1 } };
        model.Model.Variables.AddRange(Enumerable.Repeat(boolean, cnf.VariableCount));
        var clause = new BoolArgumentProto();
        foreach (int literal in cnf.Literals)
        {
            if (literal == 0)
            {
                model.Model.Constraints.Add(new ConstraintProto { BoolOr = clause });
                clause = new BoolArgumentProto();
            }
            else
            {
                // CP-SAT counts from 0, and writes the negation of n as -n - 1.
                clause.Literals.Add(literal > 0 ? literal - 1 : literal);
            }
        }

        using var solver = new CpSolver { StringParameters = Parameters };
        using var stopping = cancel.Register(solver.StopSearch);
        cancel.ThrowIfCancellationRequested();
        return solver.Solve(model) switch
        {
            CpSolverStatus.Infeasible => false,
            CpSolverStatus.Optimal or CpSolverStatus.Feasible => true,
            CpSolverStatus.ModelInvalid => throw new InvalidOperationException(
                $"The solver rejected a query: {model.Validate()}"
            ),
            _ => throw new OperationCanceledException(cancel),
        };
    }
}
