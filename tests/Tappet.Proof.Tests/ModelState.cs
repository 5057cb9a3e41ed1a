namespace Tappet.Proof.Tests;

/// <summary>A state of the model, stepped by reading its transitions directly.</summary>
internal sealed class ModelState(Model model, Dictionary<Variable, byte> values)
{
    /// <param name="random">Null gives the start.</param>
    public ModelState(Model model, Random random = null)
        : this(
            model,
            model.Variables.ToDictionary(
                variable => variable,
                variable => (byte)(random?.Next(variable.Values.Count) ?? variable.Initial)
            )
        ) { }

    public byte this[Variable variable]
    {
        get => values[variable];
        set => values[variable] = value;
    }

    public ModelState Copy() => new(model, new Dictionary<Variable, byte>(values));

    public bool Holds(Expr expr) => expr.Holds(variable => values[variable]);

    public byte ValueOf(Selection selection) => selection.Cases.FirstOrDefault(each => Holds(each.When)).Value;

    public void Apply(Transition transition)
    {
        foreach (
            var (variable, value) in transition
                .Updates.Select(update => (update.Variable, ValueOf(update.Value)))
                .ToList()
        )
        {
            values[variable] = value;
        }

        foreach (var timer in model.TimersAffectedBy(transition).Where(timer => !Holds(timer.Running)))
        {
            values[timer.Expired] = 0;
        }
    }
}
