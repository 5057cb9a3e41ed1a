namespace Tappet.Proof;

/// <summary>What results rest on, besides the assumptions that a railway's author names.</summary>
internal static class Assumptions
{
    public const string BoundaryWorking = "boundary-working";

    /// <summary>These guard transitions of the model, so they can be dropped.</summary>
    public static IReadOnlyDictionary<string, string> BuiltIn { get; } =
        new Dictionary<string, string>
        {
            [BoundaryWorking] =
                "No train comes in from outside, or is put into a siding by hand, "
                + "while a route or an authority holds that track.",
            [World.TrainsStopInTime] =
                "A train that has seen proceed has stopped or passed the signal "
                + "by the end of the railway's stopping time.",
        };

    /// <summary>These are the shape of the model itself. Every result rests on them.</summary>
    public static IReadOnlyList<string> OfTheModel { get; } =
    [
        "Trains obey signals, see a signal only from its berth track, "
            + "and start behind a signal at a boundary or in a dead end.",
        "A track never reads clear under a train, and points are never detected where they are not. "
            + "Either may fail the other way.",
        "Points move only as they are driven, and an actor's own inputs and outputs act without delay.",
        "The journal keeps what it has acknowledged, and each actor runs once at a time.",
    ];
}
