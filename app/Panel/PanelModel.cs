using Tappet.Layout;
using Tappet.Layout.Commands;
using Tappet.Runtime;

namespace Tappet.App.Panel;

/// <summary>
/// All that can be seen or worked on a railway. It is learnt from the machines, so new kinds of item and order need
/// nothing here.
/// </summary>
internal sealed class PanelModel
{
    private readonly Railway railway;
    private readonly Catalogue catalogue;
    private readonly bool hasInstructor;
    private readonly int fastest;

    public PanelModel(LiveNode node)
    {
        railway = node.Railway;
        catalogue = node.Catalogue;
        hasInstructor = node.HasSimulatedField;
        fastest = node.Clock is null ? 1 : AdjustableClock.Fastest;
        var writer = new CommandWriter(catalogue);
        Controls = [.. catalogue.Network.Machines.SelectMany(machine => PanelControl.Of(machine, writer))];
        Scenes = new SceneReader(node.Interlocking, Controls);
    }

    public IReadOnlyList<PanelControl> Controls { get; }

    public SceneReader Scenes { get; }

    public object Describe()
    {
        var tracks = railway.Scheme.Tracks.ToLookup(track => track.Id.Location);
        double Kilometrage(Location location) =>
            tracks[location.Id].Average(track => (double?)track.From) ?? double.MaxValue;
        static bool IsForScenarios(string pattern) => pattern.Split(' ')[0] is "wait" or "expect" or "refuse" or "at";

        return new
        {
            Railway = railway.Name,
            Locations = railway.Locations.OrderBy(Kilometrage),
            HasInstructor = hasInstructor,
            Fastest = fastest,
            Forms = CommandReader.Patterns.Where(pattern => !IsForScenarios(pattern)),
            Areas = catalogue.Network.Machines.Where(machine => machine.Item.Kind == Kinds.Area).Select(DescribeArea),
            Items = DescribeItems(),
        };
    }

    /// <summary>
    /// What stands in the way of each order for an item, and what holds it at stop if it is a signal.
    /// </summary>
    public object Why(LiveNode node, string path) =>
        new
        {
            Orders = from control in Controls
            where control.Order.Item.Path == path
            let board = node.Board
            where board is not null && control.Standing(variable => board[variable]) == PanelControl.Locked
            select new { control.Command, Reasons = board.WhyRefused(control.Machine.Index, control.Order) },
            Held = path.Contains($"/{Kinds.Signal}/", StringComparison.Ordinal)
                ? node.HeldAtStop().Where(held => held.Signal.Path == path).SelectMany(held => held.Reasons)
                : [],
        };

    private static object DescribeArea(Machine area)
    {
        var words = area
            .Orders.Keys.Where(order => order.From.Length == 0)
            .ToLookup(order => order.Verb, order => order.Argument);
        return new
        {
            area.Item.Path,
            Kinds = words[Verbs.Request],
            Confirmations = words[Verbs.Confirm],
        };
    }

    private IEnumerable<object> DescribeItems()
    {
        var machines = catalogue.Network.Machines;
        var duties = new Duties(railway.Scheme);
        var controls = Controls.ToLookup(control => control.Order.Item);
        var listings = railway.Listings.ToLookup(listing => listing.Item);
        var exits = railway.Scheme.Routes.ToLookup(
            route => (route.Signal, route.Destination),
            route => route.Exit ?? route.Tracks[^1]
        );
        var sensed = machines.SelectMany(machine => machine.Inputs).Select(input => input.Source).ToHashSet();
        var items = machines
            .SelectMany(machine => machine.Outputs.Select(output => output.Item).Prepend(machine.Item))
            .Concat(controls.Select(group => group.Key))
            .Concat(railway.Scheme.Signals.Select(signal => signal.Id))
            .Distinct();
        return items.Select(item => new
        {
            item.Path,
            item.Location,
            item.Kind,
            item.Name,
            Said = $"{item.Kind} {catalogue.NameOf(item)}",
            Actor = catalogue.ActorOf(item) is { } actor ? machines[actor].Item.Path : null,
            IsShown = catalogue.Shown(item) is not null,
            CanFail = sensed.Contains(item),
            listings[item].FirstOrDefault()?.Description,
            listings[item].FirstOrDefault()?.Source,
            listings[item].FirstOrDefault()?.Assumed,
            Paint = duties.PaintOf(item),
            Works = duties.Of(item).Select(worked => worked.Path),
            Orders = controls[item]
                .Select(control => new
                {
                    control.Command,
                    control.Order.Verb,
                    control.Order.Argument,
                    Hold = control.Hold.TotalSeconds,
                    Exit = exits[(item, control.Order.Argument)].FirstOrDefault()?.Path,
                }),
        });
    }
}
