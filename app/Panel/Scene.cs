using Tappet.Field;
using Tappet.Runtime;

namespace Tappet.App.Panel;

/// <summary>
/// All that a page shows at one instant, as values under keys such as "item:PATH", so that any two can be compared.
/// </summary>
internal sealed class Scene : Dictionary<string, object?>
{
    /// <summary>The keys that differ from an earlier scene. One that has gone is null.</summary>
    public Dictionary<string, object?> Since(Scene earlier) =>
        this.Where(each => !Equals(each.Value, earlier.GetValueOrDefault(each.Key)))
            .Concat(earlier.Keys.Where(key => !ContainsKey(key)).Select(key => KeyValuePair.Create(key, (object?)null)))
            .ToDictionary();
}

/// <summary>Makes scenes, of a live railway and a replay alike.</summary>
internal sealed class SceneReader
{
    /// <summary>An item is marked on the diagram while the order that lifts the mark has something to do.</summary>
    private static readonly Dictionary<string, string> Marks = new()
    {
        [Verbs.Unblock] = "blocked",
        [Verbs.Unclip] = "clipped",
        [Verbs.BookIn] = "booked out",
    };

    private readonly Dictionary<Item, (string Key, int Actor)> shown;
    private readonly (string Key, PanelControl Control)[] controls;
    private readonly (string Key, int Actor, Expr Held)[] routeLights;

    public SceneReader(Interlocking interlocking, IEnumerable<PanelControl> controls)
    {
        shown = interlocking
            .Network.Machines.SelectMany(machine =>
                machine
                    .Outputs.Where(output => output.IsShown)
                    .Select(output => (output.Item, ($"item:{output.Item.Path}", machine.Index)))
            )
            .ToDictionary();
        this.controls = [.. controls.Select(control => ($"order:{control.Command}", control))];

        // An automatic signal's route is always set, and lighting it would hide the routes that someone has asked for.
        routeLights =
        [
            .. from track in interlocking.Scheme.Tracks
            let rules = interlocking.Works.Find<TrackRules>(track.Id)
            select (
                $"routed:{track.Id.Path}",
                rules.Machine.Index,
                Expr.Any(rules.Routes.Where(each => !each.Route.IsAutomatic).Select(each => each.Claim.IsGranted))
            ),
        ];
    }

    /// <param name="board">Null if no actor is running.</param>
    public Scene Read(IEnumerable<ItemState> items, FieldView field, Board? board, IEnumerable<RunningTimer> timers)
    {
        Scene scene = [];
        HashSet<int> silent = [];
        foreach (var (item, state) in items)
        {
            var (key, actor) = shown[item];
            scene[key] = state;
            if (state == ItemState.Unknown)
            {
                silent.Add(actor);
            }
            else if (item.Kind == Kinds.Worksite && state != "none")
            {
                scene[$"mark:{new Item(item.Location, Kinds.Track, item.Name).Path}"] = $"authority {state}";
            }
        }

        foreach (var train in field.Trains.Where(train => train.Tracks.Count > 0))
        {
            scene[$"train:{train.Name}"] = new
            {
                Said = $"train {Layout.Commands.Catalogue.Quoted(train.Name)}",
                train.State,
                train.Length,
                Head = train.Tracks[^1].Path,
            };
        }

        foreach (var (index, incident) in field.Incidents.Index())
        {
            scene[$"incident:{index}"] = incident;
        }

        foreach (var timer in timers.Where(timer => !silent.Contains(timer.Machine.Index)))
        {
            scene[$"timer:{timer.Machine.Item.Path}:{timer.Name}"] = new
            {
                Item = timer.Machine.Item.Path,
                timer.Name,
                Left = Math.Ceiling(timer.Left.TotalSeconds),
                Lasts = timer.Lasts.TotalSeconds,
            };
        }

        if (board is not null)
        {
            AddLocking(scene, variable => board[variable], silent);
            AddNotes(scene, board, silent);
        }

        return scene;
    }

    /// <summary>Who holds each block, staff and authority, in the words that were written on its docket.</summary>
    private static void AddNotes(Scene scene, Board board, HashSet<int> silent)
    {
        var machines = board.Network.Machines.Where(machine =>
            machine.Dockets.Count > 0 && !silent.Contains(machine.Index)
        );
        foreach (var machine in machines)
        {
            foreach (var (item, key, detail, authority) in ActorNotes.Of(machine, board.Notes(machine.Index)).Notes)
            {
                string? state = authority is null ? null : board.Shown(authority);
                string note = detail.Length == 0 ? key : key + Docket.Separator + detail;
                string text = state is null ? note : $"{note} ({state})";
                scene[$"note:{item.Path}:{key}"] = new
                {
                    Item = item.Path,
                    Text = text,
                    Key = key,
                    Detail = detail,
                    State = state,
                };
            }
        }
    }

    private void AddLocking(Scene scene, Func<Variable, byte> state, HashSet<int> silent)
    {
        var lit = routeLights.Where(light => !silent.Contains(light.Actor) && light.Held.Holds(state));
        foreach (var (key, _, _) in lit)
        {
            scene[key] = "routed";
        }

        foreach (var (key, control) in controls.Where(each => !silent.Contains(each.Control.Machine.Index)))
        {
            string? standing = control.Standing(state);
            if (standing is not null)
            {
                scene[key] = standing;
            }

            if (standing != PanelControl.Done && Marks.TryGetValue(control.Order.Verb, out string? mark))
            {
                string marked = $"mark:{control.Order.Item.Path}";
                scene[marked] = scene.GetValueOrDefault(marked) is { } other ? $"{other}, {mark}" : mark;
            }
        }
    }
}
