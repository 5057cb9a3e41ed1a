using Tappet.Field;
using Tappet.Layout.Commands;
using Tappet.Operations;

namespace Tappet.Drills.Tests;

/// <summary>
/// Plays commands that may well be refused. It leaves out those that no interlocking could make
/// safe.
/// </summary>
internal sealed class RandomRunPlayer
{
    private readonly Player player;

    public RandomRunPlayer(
        BuiltRailway built,
        int networkSeed,
        IActors actors = null,
        IEnumerable<Watch> watches = null
    )
    {
        player = new Player(built.Railway, built.Interlocking, actors, watches ?? []);
        var random = new Random(networkSeed);

        // One message in ten is lost, one in ten comes twice, and some come too late to be believed.
        TimeSpan Delay() => TimeSpan.FromMilliseconds(random.Next(random.Next(20) == 0 ? 1500 : 100));
        Simulation.Weather =
            networkSeed == 0
                ? null
                : _ =>
                    random.Next(10) switch
                    {
                        0 => [],
                        1 => [Delay(), Delay()],
                        _ => [Delay()],
                    };
    }

    public Simulation Simulation => player.Simulation;

    public List<Finding> Dangers { get; } = [];

    public HashSet<Item> SignalsCleared { get; } = [];

    public HashSet<Item> TracksRunOver { get; } = [];

    private Interlocking Interlocking => Simulation.Interlocking;

    /// <summary>Says whether the command was carried out.</summary>
    public bool Try(Command command)
    {
        if (!IsFair(command))
        {
            return false;
        }

        var findings = player.Play(command);
        Dangers.AddRange(findings.Where(finding => finding.Kind is FindingKind.Incident or FindingKind.Hazard));
        SignalsCleared.UnionWith(
            Interlocking.Scheme.Signals.Select(signal => signal.Id).Where(Simulation.Field.Lineside.ShowsProceed)
        );
        TracksRunOver.UnionWith(
            Simulation.Field.Traffic.Trains.SelectMany(train => train.Ways).Select(way => way.Track)
        );
        return findings.All(finding => finding.Kind != FindingKind.Refused);
    }

    /// <summary>
    /// Trains come only from outside the railway, and a signaller makes the check that an emergency release asks for.
    /// </summary>
    private bool IsFair(Command command) =>
        command switch
        {
            FieldCommand.Enter enter
                when Interlocking.Works.Find<TrackRules>(
                    Interlocking.Scheme.Signals.First(signal => signal.Id == enter.Signal).Berth
                )
                    is var berth => berth
                .Routes.Select(each => each.Claim)
                .Append(berth.Possession?.Claim)
                .All(claim => claim?.IsHeld.Holds(Simulation.Read) != true),
            Command.Operate { Order: { Verb: Verbs.Confirm, Item.Kind: Kinds.Track } order } =>
                Simulation.Field.Traffic.On(order.Item) is null,
            Command.Press press => Interlocking
                .Scheme.Frames.SelectMany(frame => frame.Holds)
                .Select(hold => hold.Release)
                .All(release =>
                    release?.Button != press.Button
                    || IsClear(Interlocking.Scheme.Envelopes.Single(envelope => envelope.Id == release.ClearOf))
                ),
            _ => true,
        };

    private bool IsClear(Envelope envelope) =>
        !Simulation
            .Field.Traffic.Trains.SelectMany(train => train.Extent(Interlocking.Topology))
            .Any(part =>
                envelope.OneLine.Concat(envelope.OtherLine).Contains(part.Track)
                && part.From < envelope.To
                && part.To > envelope.From
            );
}
