namespace Tappet.Signalling;

/// <summary>A box's panel: entrance-exit route setting, and a three-position key for each set of points.</summary>
internal sealed class PanelRules(MachineBuilder machine)
{
    private readonly List<(RouteRules Rules, Claim Request)> routes = [];
    private readonly List<(PointsRules Points, Claim Normal, Claim Reverse)> keys = [];

    private enum KeyPosition
    {
        Centre,
        Normal,
        Reverse,
    }

    public void Sets(RouteRules route, Claim request) => routes.Add((route, request));

    public void Calls(PointsRules points) =>
        keys.Add((points, points.CallFrom(machine, "the points key at normal", Lie.Normal), points.CallFrom(machine, "the points key at reverse", Lie.Reverse)));

    public void WriteRules()
    {
        foreach (var signal in routes.GroupBy(each => each.Rules.Route.Signal))
        {
            var wanted = signal.Select((each, index) => WriteRoute(each.Rules, each.Request, isFirst: index == 0)).ToList();
            machine.On(new Order(Verbs.Cancel, signal.Key), already: Expr.All(wanted.Select(flag => !flag))).Then([.. wanted.Select(flag => flag.Reset)]);
        }

        foreach (var (points, normal, reverse) in keys)
        {
            var position = machine.Stored<KeyPosition>($"the key of {points.Id.SeenFrom(machine.Item)}", "PointsKeyTurned");
            machine.On(new Order(Verbs.Call, points.Id, "centre"), already: position.Is(KeyPosition.Centre)).Then(position.Becomes(KeyPosition.Centre));
            foreach (var (lie, at, call) in new[] { (Lie.Normal, KeyPosition.Normal, normal), (Lie.Reverse, KeyPosition.Reverse, reverse) })
            {
                machine.On(new Order(Verbs.Call, points.Id, lie.Word()), already: position.Is(at))
                    .UnlessAny([!points.IsFreeToGo(lie, machine).Yes], $"{points.Id} are locked {lie.Opposite().Word()}")
                    .Then(position.Becomes(at));
                machine.Rule("call points", call.Name).When(position.Is(at)).When(call.IsIdle).Then(call.Request);
                call.WithdrawWhen("stop calling points", !position.Is(at));
            }
        }
    }

    public IEnumerable<Purpose> Purposes(World world) =>
        keys.Select(key => key.Points.Id).Select(points => new Purpose(points, world.Lies(new PointsSetting(points, Lie.Reverse)), world.Lies(new PointsSetting(points, Lie.Normal))));

    /// <param name="isFirst">It is the route that the signal takes when an order names no exit.</param>
    private Flag WriteRoute(RouteRules rules, Claim request, bool isFirst)
    {
        var route = rules.Route;
        var signal = rules.Machine;
        var wanted = machine.Stored($"the call for {route.Id.SeenFrom(machine.Item)}", "RouteCalled", "off", "on");
        var available = machine.Hears(signal, $"{route.Id} being available", rules.IsAvailable);
        var standing = machine.Hears(signal, $"{route.Id} standing", rules.Is(RouteState.Setting, RouteState.Set));

        foreach (string exit in isFirst ? [route.Destination, string.Empty] : new[] { route.Destination })
        {
            machine.On(new Order(Verbs.Set, route.Signal, exit), already: wanted & standing.Yes)
                .UnlessAny([!available.Yes], $"{route.Id} cannot be set")
                .Then(wanted.Set);
        }

        machine.Rule("request route", request.Name).When(wanted).When(request.IsIdle).Then(request.Request);
        machine.Rule("drop call", request.Name).When(request.IsRequested).When(request.Heard(Answer.Used)).Then(wanted.Reset);
        request.WithdrawWhen("cancel route", !wanted);
        return wanted;
    }
}
