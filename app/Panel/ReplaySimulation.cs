using Tappet.Drills;
using Tappet.Field;
using Tappet.Layout;
using Tappet.Layout.Commands;
using Tappet.Operations;
using Tappet.Runtime;

namespace Tappet.App.Panel;

/// <summary>
/// A copy of the railway in virtual time, apart from the live one. It shares a machine with that, so its work is
/// bounded.
/// </summary>
internal sealed class ReplaySimulation
{
    public static readonly TimeSpan Longest = TimeSpan.FromSeconds(10);

    private readonly Player player;
    private readonly TimerWatch timers;

    public ReplaySimulation(
        Railway railway,
        Interlocking interlocking,
        IEnumerable<Watch>? watches,
        CancellationToken abandoned
    )
    {
        player = new Player(railway, interlocking, watches: watches);
        timers = new TimerWatch(interlocking.Network);
        var clock = System.Diagnostics.Stopwatch.StartNew();
        Simulation.Settled = () =>
        {
            abandoned.ThrowIfCancellationRequested();
            if (clock.Elapsed >= Longest)
            {
                throw new TimeoutException();
            }

            timers.Look(Simulation.Board, Simulation.Now);
        };
    }

    public Simulation Simulation => player.Simulation;

    public IEnumerable<ItemState> Items =>
        Simulation.Board.Items.Select(item => new ItemState(item, Simulation.Board.Shown(item)));

    /// <summary>Gives what went wrong.</summary>
    /// <exception cref="TimeoutException">It has had all its time.</exception>
    public IReadOnlyList<Finding> Play(Command command) => player.Play(command);

    public Scene Scene(SceneReader reader)
    {
        var traffic = Simulation.Field.Traffic;
        var field = new FieldView(
            [.. traffic.Trains.Select(train => View(train, traffic))],
            [.. traffic.Incidents.Select(incident => incident.Text)]
        );
        return reader.Read(Items, field, Simulation.Board, timers.Running(Simulation.Now));
    }

    private static TrainView View(Train train, Traffic traffic)
    {
        string motion = traffic.IsMoving(train) ? "moving" : "standing";
        return new(train.Name, train.Length, train.IsWrecked ? "wrecked" : motion, [train.Front.Track]);
    }
}
