namespace Tappet.Signalling;

/// <summary>
/// A box's panel: entrance-exit route setting, by hand or by itself, and a three-position key for each set of points.
/// </summary>
internal sealed class PanelRules(Works works, MachineBuilder machine)
{
    private readonly List<Call> calls = [];
    private readonly List<(PointsRules Points, Claim Normal, Claim Reverse)> keys = [];

    private enum KeyPosition
    {
        Centre,
        Normal,
        Reverse,
    }

    /// <summary>Takes on a route, and gives the condition at its signal that it may be only pre-set.</summary>
    public Expr Sets(RouteRules rules, Claim request)
    {
        var route = rules.Route;
        Flag? preset = route.Working.PresetWhile is null
            ? null
            : machine.Stored($"the pre-setting of {route.Id.SeenFrom(machine.Item)}", "RoutePreset", "off", "on");
        calls.Add(new(rules, request, preset));
        return preset is { } flag
            ? !rules.Machine.Hears(machine, $"{route.Id} being only pre-set", flag).No
            : Expr.False;
    }

    public void Calls(PointsRules points)
    {
        var normal = points.CallFrom(machine, "the points key at normal", Lie.Normal);
        var reverse = points.CallFrom(machine, "the points key at reverse", Lie.Reverse);
        keys.Add((points, normal, reverse));
    }

    public void WriteRules()
    {
        foreach (var signal in calls.GroupBy(call => call.Rules.Route.Signal))
        {
            var wanted = signal.Select((call, index) => WriteRoute(call, isFirst: index == 0)).ToList();
            machine
                .On(new Order(Verbs.Cancel, signal.Key), already: Expr.All(wanted.Select(flag => !flag)))
                .Then([.. wanted.Select(flag => flag.Reset)]);
        }

        foreach (var (points, normal, reverse) in keys)
        {
            WritePointsKey(points, normal, reverse);
        }
    }

    public IEnumerable<Purpose> Purposes() =>
        keys.Select(key => key.Points.Id)
            .Select(points => new Purpose(
                points,
                works.World.Lies(new PointsSetting(points, Lie.Reverse)),
                works.World.Lies(new PointsSetting(points, Lie.Normal))
            ));

    private void WritePointsKey(PointsRules points, Claim normal, Claim reverse)
    {
        var position = machine.Stored<KeyPosition>($"the key of {points.Id.SeenFrom(machine.Item)}", "PointsKeyTurned");
        machine
            .On(new Order(Verbs.Call, points.Id, "centre"), already: position.Is(KeyPosition.Centre))
            .Then(position.Becomes(KeyPosition.Centre));
        WriteCall(Lie.Normal, KeyPosition.Normal, normal);
        WriteCall(Lie.Reverse, KeyPosition.Reverse, reverse);

        void WriteCall(Lie lie, KeyPosition at, Claim call)
        {
            machine
                .On(new Order(Verbs.Call, points.Id, lie.Word()), already: position.Is(at))
                .UnlessAny([!points.IsFreeToGo(lie, machine).Yes], $"{points.Id} are locked {lie.Opposite().Word()}")
                .Then(position.Becomes(at));
            machine.Rule("call points", call.Name).When(position.Is(at)).When(call.IsIdle).Then(call.Request);
            call.WithdrawWhen("stop calling points", !position.Is(at));
        }
    }

    /// <param name="isFirst">It is the route that the signal takes when an order names no exit.</param>
    private Flag WriteRoute(Call call, bool isFirst)
    {
        var (rules, request, preset) = call;
        var route = rules.Route;
        var signal = rules.Machine;
        var wanted = machine.Stored($"the call for {route.Id.SeenFrom(machine.Item)}", "RouteCalled", "off", "on");
        var available = machine.Hears(signal, $"{route.Id} being available", rules.IsAvailable);
        var standing = machine.Hears(signal, $"{route.Id} standing", rules.Is(RouteState.Setting, RouteState.Set));

        // A route that is pre-set already has its locks, so it needs only the word to go on.
        var onlyPreset = preset?.On ?? Expr.False;
        var settable = available.Yes | (wanted & onlyPreset).Silently();
        Assignment[] setting = preset is { } flag ? [wanted.Set, flag.Reset] : [wanted.Set];
        var alreadyCalled = wanted & !onlyPreset & (standing.Yes | request.IsIdle);
        string[] exits = isFirst ? [route.Destination, string.Empty] : [route.Destination];
        foreach (string exit in exits)
        {
            machine
                .On(new Order(Verbs.Set, route.Signal, exit), already: alreadyCalled)
                .UnlessAny([!settable], $"{route.Id} cannot be set")
                .Then(setting);
        }

        if (route.Working.SetWhile is { } automatically)
        {
            machine
                .Rule("set automatically", request.Name)
                .When(works.Readings.Surely(automatically, machine))
                .When(settable)
                .When(request.IsIdle | wanted)
                .Then(setting);
        }

        if (preset is { } presetting)
        {
            machine
                .Rule("pre-set route", request.Name)
                .When(works.Readings.Surely(route.Working.PresetWhile, machine))
                .When(available.Yes & request.IsIdle & !wanted)
                .Then(wanted.Set, presetting.Set);
        }

        WriteRequest(route, request, wanted);
        return wanted;
    }

    private void WriteRequest(Route route, Claim request, Flag wanted)
    {
        machine
            .Rule("request route", request.Name)
            .When(wanted)
            .When(request.IsIdle)
            .Unless(works.Readings.Might(route.Working.WaitsWhile, machine))
            .Then(request.Request);
        machine
            .Rule("drop call", request.Name)
            .When(request.IsRequested)
            .When(request.Heard(Answer.Used))
            .Then(wanted.Reset);
        request.WithdrawWhen("cancel route", !wanted);
    }

    private sealed record Call(RouteRules Rules, Claim Request, Flag? Preset);
}
