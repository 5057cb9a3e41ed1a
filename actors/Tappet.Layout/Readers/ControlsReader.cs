using Tappet.Layout.Conditions;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>
/// The buttons, switches with named positions, latches, timers, windows, lamps and alarms of one box or frame.
/// </summary>
internal sealed class ControlsReader
{
    public static readonly string[] Tables = ["buttons", "latches", "timers", "windows", "lamps", "alarms"];
    public static readonly string[] SelectorKeys = ["positions", "position-needs", "booked-out"];

    private const int MostPositions = 12;

    private readonly List<Declaration> buttons;
    private readonly List<(Declaration Switch, List<string> Positions)> selectors;
    private readonly List<Declaration> latches;
    private readonly List<Declaration> timers;
    private readonly List<Declaration> windows;
    private readonly List<Declaration> lamps;
    private readonly List<Declaration> alarms;

    /// <param name="switches">Those of its switches that have positions.</param>
    public ControlsReader(ConfigObject frame, IEnumerable<Declaration> switches)
    {
        buttons = Declaration.In([frame], "buttons", Kinds.Button, "hold", "live-while");
        selectors = [.. switches.Select(each => (each, DeclarePositions(each)))];
        latches = Declaration.In([frame], "latches", Kinds.Latch, "set-by", "reset-by");
        timers = Declaration.In([frame], "timers", Kinds.Timer, "while", "lasts");
        windows = Declaration.In([frame], "windows", Kinds.Window, "opened-by", "lasts");
        lamps = Declaration.In([frame], "lamps", Kinds.Lamp, "lit-while", "flashing-while");
        alarms = Declaration.In([frame], "alarms", Kinds.Alarm, "raised-by", "on-change-of", "acknowledged-by");
    }

    public Controls Read() =>
        new()
        {
            Buttons = [.. buttons.Select(ReadButton)],
            Selectors = [.. selectors.Select(each => ReadSelector(each.Switch, each.Positions))],
            Latches = [.. latches.Select(ReadLatch).OfType<Latch>()],
            Timers = [.. timers.Select(ReadTimer).OfType<Delay>()],
            Windows = [.. windows.Select(ReadWindow).OfType<Window>()],
            Lamps = [.. lamps.Select(ReadLamp)],
            Alarms = [.. alarms.Select(ReadAlarm)],
        };

    private static List<string> DeclarePositions(Declaration selector)
    {
        var data = selector.Data;
        var given = data.Mentions("positions", text => Spelling.Key(text.Text), isOrdered: true);
        foreach (var (name, place) in given.Where(each => !CanBePosition(each.Value)))
        {
            data.DefiniteFault(
                place,
                $"{Spelling.Quote(name)} cannot be a position",
                "Use one word of letters, digits and hyphens."
            );
        }

        if (given.Count is < 2 or > MostPositions)
        {
            data.Fault(
                data.PlaceOf("positions"),
                $"{selector.Id} needs from 2 to {MostPositions} positions",
                "List them as in positions = [off, on]. It starts in the first."
            );
        }

        var positions = given.Values();
        data.Draft.Names.GiveStates(selector.Id, [.. positions]);
        return positions;
    }

    /// <summary>Conditions name positions, so one must read there as a single word that is not a keyword.</summary>
    private static bool CanBePosition(string name) =>
        name is not ("" or "and" or "or" or "not" or "is" or "are")
        && name.All(letter => char.IsLetterOrDigit(letter) || letter == '-');

    /// <summary>One timer that waited for another could wait for itself.</summary>
    private static Func<Item, Objection?> NoneOf(Item reader, params string[] kinds) =>
        named =>
            kinds.Contains(named.Kind)
                ? new Objection($"{reader} cannot wait for {named}", "Put a latch between them.")
                : null;

    private static Func<Item, Objection?> NotItself(Item reader) =>
        named => named == reader ? new Objection($"{reader} cannot depend on itself", "Remove this part.") : null;

    private static Condition? Required(ConfigObject data, string key, Func<Item, Objection?> objection)
    {
        data.Require(key, "\"track 1A occupied\"");
        return data.Condition(key, objection);
    }

    private static TimeSpan Lasts(ConfigObject data)
    {
        data.Require("lasts", "60s");
        var lasts = data.Duration("lasts");
        if (lasts == TimeSpan.Zero)
        {
            data.DefiniteFault(data.PlaceOf("lasts"), $"{data.Title} lasts no time", "Give a time above zero.");
        }

        return lasts ?? TimeSpan.Zero;
    }

    private static Button ReadButton(Declaration declared)
    {
        var (id, data) = declared;
        var button = new Button(id, data.Duration("hold") ?? TimeSpan.Zero)
        {
            LiveWhile = data.Condition("live-while", NoneOf(id, Kinds.Timer, Kinds.Button)),
        };
        declared.List(
            Wording.Clauses(
                ("", "push button"),
                ("held for", button.Hold == TimeSpan.Zero ? null : Quantities.Format(button.Hold)),
                ("live while", button.LiveWhile?.ToString())
            )
        );
        return button;
    }

    private static Selector ReadSelector(Declaration declared, List<string> names)
    {
        var (id, data) = declared;
        string? Known(string name, Place place)
        {
            if (!names.Contains(Spelling.Key(name)))
            {
                data.Fault(
                    place,
                    $"{id} has no position {Spelling.Quote(name)}",
                    Spelling.DidYouMean(name, names) ?? "List its positions."
                );
                return null;
            }

            return Spelling.Key(name);
        }

        var bookedOut = data.Mentions("booked-out", text => Known(text.Text, text.Place)).Values();
        var needs = data.Table("position-needs")
            .ToLookup(field => Known(field.Key, field.Place), field => data.Condition(field));
        var positions = names.Select(name => new Position(
            name,
            needs[name].FirstOrDefault(),
            bookedOut.Contains(name)
        ));
        var selector = new Selector(id, [.. positions]);
        declared.List(string.Join("; ", selector.Positions.Select(Describe)));
        return selector;
    }

    private static string Describe(Position position)
    {
        var bookedOut = position.IsBookedOut ? " (booked out)" : "";
        var needs = position.Needs is null ? "" : $" needs {position.Needs}";
        return position.Name + bookedOut + needs;
    }

    private static Latch? ReadLatch(Declaration declared)
    {
        var (id, data) = declared;
        var setBy = Required(data, "set-by", NotItself(id));
        var resetBy = Required(data, "reset-by", NotItself(id));
        declared.List($"set by {setBy}; reset by {resetBy}");
        return setBy is null || resetBy is null ? null : new Latch(id, setBy, resetBy);
    }

    private static Delay? ReadTimer(Declaration declared)
    {
        var (id, data) = declared;
        var running = Required(data, "while", NoneOf(id, Kinds.Timer));
        var lasts = Lasts(data);
        declared.List($"expires after {Quantities.Format(lasts)} of {running}");
        return running is null ? null : new Delay(id, running, lasts);
    }

    private static Window? ReadWindow(Declaration declared)
    {
        var (id, data) = declared;
        var openedBy = Required(data, "opened-by", NotItself(id));
        var lasts = Lasts(data);
        declared.List($"open for {Quantities.Format(lasts)} after {openedBy}");
        return openedBy is null ? null : new Window(id, openedBy, lasts);
    }

    private static Lamp ReadLamp(Declaration declared)
    {
        var (id, data) = declared;
        if (!data.Has("flashing-while"))
        {
            data.Require("lit-while", "\"lever 1 normal\"");
        }

        var lamp = new Lamp(id, data.Condition("lit-while"), data.Condition("flashing-while"));
        declared.List(
            Wording.Clauses(
                ("lit while", lamp.LitWhile?.ToString()),
                ("flashing while", lamp.FlashingWhile?.ToString())
            )
        );
        return lamp;
    }

    private static Alarm ReadAlarm(Declaration declared)
    {
        var (id, data) = declared;
        if (!data.Has("on-change-of"))
        {
            data.Require("raised-by", "[\"detector slip tripped\"]");
        }

        // A journal knows each cause by its place in the list, so the order counts.
        List<Condition> Causes(string key) =>
            [.. data.Texts(key).Select(text => data.Condition(text, NotItself(id))).OfType<Condition>()];
        var alarm = new Alarm(
            id,
            Causes("raised-by"),
            Causes("on-change-of"),
            data.Condition("acknowledged-by", NotItself(id))
        );
        declared.List(
            Wording.Clauses(
                ("raised by", string.Join(", ", alarm.RaisedBy)),
                ("raised by a change of", string.Join(", ", alarm.Changes)),
                ("acknowledged by", alarm.AcknowledgedBy?.ToString())
            )
        );
        return alarm;
    }
}
