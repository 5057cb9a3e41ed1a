namespace Tappet.Layout.Conditions;

/// <summary>A railway before anything has moved: levers and points normal, keys in, tracks clear.</summary>
/// <param name="isWhole">False after a fault, when a frame that seems to have no key may only have misnamed it.</param>
internal sealed class StartState(Scheme scheme, bool isWhole)
{
    private readonly Dictionary<Item, LeverFrame> frames = scheme.Frames.ToDictionary(frame => frame.Id);
    private readonly HashSet<Item> selectors =
    [
        .. scheme.Frames.SelectMany(frame => frame.Controls.Selectors).Select(selector => selector.Id),
    ];
    private readonly HashSet<Item> worked =
    [
        .. scheme
            .Routes.GroupBy(route => route.Signal)
            .Where(routes => routes.All(route => !route.IsAutomatic && route.Working.SetWhile is null))
            .Select(routes => routes.Key),
    ];

    /// <summary>
    /// Null where the answer depends on something that works by itself, which only the rules can work out.
    /// </summary>
    public bool? Satisfies(Condition condition) =>
        condition switch
        {
            Condition.Is atom => StateOf(atom.Item, atom.State) is { } state ? state == atom.State : null,
            Condition.Not not => !Satisfies(not.Inner),
            Condition.All all => all.Terms.Aggregate((bool?)true, (soFar, term) => soFar & Satisfies(term)),
            Condition.Any any => any.Terms.Aggregate((bool?)false, (soFar, term) => soFar | Satisfies(term)),
            _ => null,
        };

    private string? StateOf(Item item, string asked) =>
        item.Kind switch
        {
            _ when IsAskedItsLie(item, asked) => "normal",
            Kinds.Track => "clear",
            Kinds.Hold => "off",
            Kinds.Key when isWhole => scheme.Keys.Any(key => key.Id == item && key.IsCarried) ? "out" : "in",
            Kinds.Crossing => "idle",
            Kinds.Frame when isWhole && asked is "locked" or "unlocked" => LockOf(frames[item]),
            Kinds.Signal when worked.Contains(item) => "stop",
            _ => null,
        };

    private bool IsAskedItsLie(Item item, string asked) =>
        item.Kind is Kinds.Lever or Kinds.Switch or Kinds.Release or Kinds.Points
        && asked is "normal" or "reverse"
        && !selectors.Contains(item);

    private static string LockOf(LeverFrame frame) => frame.Keys.Count == 0 ? "unlocked" : "locked";
}
