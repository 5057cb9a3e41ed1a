namespace Tappet.Signalling;

/// <summary>Every kind's declaration, and the lists that are derived from them.</summary>
internal static class EquipmentKinds
{
    /// <summary>The order of outputs in a packet between nodes. Other kinds follow these, and need no entry.</summary>
    private static readonly string[] FirstInPackets = [Kinds.Signal, Kinds.Points, Kinds.Crossing, Kinds.Counter];

    /// <summary>The order in which help names what can fail. Other kinds follow these, and need no entry.</summary>
    private static readonly string[] FirstInHelp = [Kinds.Points, Kinds.Signal, Kinds.Track];

    /// <summary>Messages and packets list kinds in this order, so a new one goes last.</summary>
    public static IReadOnlyList<EquipmentKind> All { get; } =
    [
        LeverRules.Kind,
        LeverRules.ReleaseKind,
        Selector.Kind,
        PointsRules.Kind,
        TrackRules.Kind,
        SignalRules.Kind,
        HoldRules.Kind,
        KeyRules.Kind,
        FrameLock.Kind,
        CrossingRules.Kind,
        RouteRules.Kind,
        SectionRules.Kind,
        DetectorRules.Kind,
        PeriodRules.Kind,
        Button.Kind,
        Latch.Kind,
        Delay.Kind,
        Window.Kind,
        Alarm.Kind,
        FrameRules.BoxKind,
        Lamp.Kind,
        CrossingRules.BellsKind,
        CounterRules.Kind,
        SectionKeys.StaffKind,
        Blocking.Kind,
        AreaRules.Kind,
        AreaRules.WorksiteKind,
        Authority.Kind,
    ];

    public static IReadOnlyDictionary<string, EquipmentKind> ByName { get; } = All.ToDictionary(kind => kind.Name);

    /// <summary>The kinds that "fail" and "repair" take.</summary>
    public static IEnumerable<string> ThatCanFail =>
        StartingWith(FirstInHelp).Where(kind => kind.Input?.Failable is not null).Select(kind => kind.Name);

    public static EquipmentKind Of(Item item) => ByName[item.Kind];

    public static IEnumerable<Item> Failable(Scheme scheme) =>
        All.SelectMany(kind => kind.Input?.Failable?.Invoke(scheme) ?? []);

    /// <inheritdoc cref="FieldInput.ReadWithTrack"/>
    public static IEnumerable<(Item Item, Item Track)> ReadWithTrack(Scheme scheme) =>
        All.SelectMany(kind => kind.Input?.ReadWithTrack(scheme) ?? []);

    /// <summary>Driven equipment and the tracks that it stands on, in the order that packets have it.</summary>
    public static IEnumerable<(Item Item, IEnumerable<Item> Tracks)> DrivenOnTracks(Works works) =>
        StartingWith(FirstInPackets).SelectMany(kind => kind.Output?.StandsOn(works) ?? []);

    private static IEnumerable<EquipmentKind> StartingWith(string[] first) =>
        first.Select(name => ByName[name]).Concat(All).Distinct();
}
