namespace Tappet.Layout.Conditions;

/// <summary>A railway before anything has moved: levers and points normal, keys in, tracks clear.</summary>
/// <param name="isWhole">False after a fault, when a frame that seems to have no key may only have misnamed it.</param>
internal sealed class StartState(Scheme scheme, bool isWhole)
{
    private readonly Dictionary<Item, LeverFrame> frames = scheme.Frames.ToDictionary(frame => frame.Id);
    private readonly HashSet<Item> worked = [.. scheme.Signals.Where(signal => signal.Kind != SignalKind.Automatic).Select(signal => signal.Id)];

    /// <summary>Null where the answer depends on an automatic signal, which only the rules can work out.</summary>
    public bool? Satisfies(Condition condition) => condition switch
    {
        Condition.Is atom => StateOf(atom.Item) is { } state ? state == atom.State : null,
        Condition.Not not => !Satisfies(not.Inner),
        Condition.All all => all.Terms.Aggregate((bool?)true, (soFar, term) => soFar & Satisfies(term)),
        Condition.Any any => any.Terms.Aggregate((bool?)false, (soFar, term) => soFar | Satisfies(term)),
        _ => null,
    };

    private string? StateOf(Item item) => item.Kind switch
    {
        Kinds.Lever or Kinds.Switch or Kinds.Release or Kinds.Points => "normal",
        Kinds.Track => "clear",
        Kinds.Hold => "off",
        Kinds.Key => "in",
        Kinds.Crossing => "idle",
        Kinds.Frame when isWhole => frames[item].Key is null ? "unlocked" : "locked",
        Kinds.Signal when worked.Contains(item) => "stop",
        _ => null,
    };
}
