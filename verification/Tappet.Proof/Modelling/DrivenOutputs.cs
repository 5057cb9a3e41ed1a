namespace Tappet.Proof;

/// <summary>What the machines tell the field. The model reads these outputs, and never the state behind them.</summary>
internal sealed class DrivenOutputs(Interlocking interlocking)
{
    private readonly Dictionary<Item, Selection> driven = interlocking
        .Network.Machines.SelectMany(machine => machine.Outputs)
        .Where(output => output.IsDriven)
        .ToDictionary(output => output.Item, output => output.Value);

    private readonly Dictionary<Item, Expr> proceeds = [];

    public Expr ShowsProceed(Item signal)
    {
        if (!proceeds.TryGetValue(signal, out var proceed))
        {
            proceed = driven.TryGetValue(signal, out var aspect) ? !aspect.Is((int)Aspect.Stop) : Expr.False;
            proceeds[signal] = proceed;
        }

        return proceed;
    }

    public Expr IsDriven(PointsSetting setting) => driven[setting.Points].Is((int)setting.Lie);

    /// <summary>The points lie this way, and are not being driven away from it.</summary>
    public Expr Rest(PointsSetting setting) => interlocking.World.Lies(setting) & IsDriven(setting);

    public Expr AllRest(IEnumerable<PointsSetting> settings) => Expr.All(settings.Select(Rest));
}
