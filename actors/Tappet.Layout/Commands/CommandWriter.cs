using System.Globalization;
using Tappet.Layout.Text;

namespace Tappet.Layout.Commands;

/// <summary>Writes a command as a line that reads back as the same command, whatever "at" is in force.</summary>
internal sealed class CommandWriter(Catalogue catalogue)
{
    public string Write(Command command) =>
        command switch
        {
            Command.At at => $"at {at.Location}",
            Command.Operate { Order: { From.Length: > 0 } order } operate =>
                $"{Write(operate with { Order = order with { From = string.Empty } })} from {order.From}",
            Command.Operate { Order.Particulars.Line: { } line } => line,
            Command.Operate { Order: { Item.Kind: Kinds.Area } order } => SafeworkingForms.Write(order, catalogue),
            Command.Operate { Order: { Verb: Verbs.Set, Argument.Length: > 0 } order } =>
                $"set {Named(order.Item)} to {Catalogue.Quoted(order.Argument)}",
            Command.Operate { Order: var order } => $"{order.Verb} {Named(order.Item)} {order.Argument}".TrimEnd(),
            Command.Press press => $"press {Named(press.Button)} for {Quantities.Format(press.For)}",
            Command.Restart { Actor: { } actor } => $"restart {Named(catalogue.Network.Machines[actor].Item)}",
            Command.Restart => "restart all",
            Command.CutLink link => WriteLink(link),
            Command.DelayMessages delay when delay.From == Party.Everyone => "deliver messages",
            Command.DelayMessages delay =>
                $"{(delay.Delayed ? "delay" : "deliver")} messages from {Named(delay.From)} to {Named(delay.To)}",
            Command.Wait wait => $"wait {Quantities.Format(wait.For)}",
            Command.Refuse refuse => $"refuse {Write(refuse.Inner)}",
            Command.Expect expect => $"expect {Subject(expect)} {Is(expect.Negated)} {expect.State}",
            Command.ExpectTrain expect => WriteExpectTrain(expect),
            FieldCommand.Occupy occupy => $"{(occupy.Occupied ? "occupy" : "clear")} {Named(occupy.Track)}",
            FieldCommand.Fail fail => $"{(fail.Failed ? "fail" : "repair")} {Named(fail.Item)}",
            FieldCommand.Enter enter => $"{Train(enter.Train)} enters at {Named(enter.Signal)} "
                + $"length {Metres(enter.Length)}{SpeedClause(enter.Speed)}",
            FieldCommand.Describe describe =>
                $"{Train(describe.Train)} {(describe.Has ? "has" : "is no longer")} {describe.Attribute}",
            FieldCommand.Divide divide => $"divide {Train(divide.Train)} into {Catalogue.Quoted(divide.Front)} "
                + $"and {Catalogue.Quoted(divide.Rear)} at {Metres(divide.FrontLength)}",
            FieldCommand.Couple couple => $"couple {Train(couple.Train)} to {Train(couple.Standing)}",
            FieldCommand.SetClock clock => $"set clock to {TimesOfDay.Format(clock.Time)}",
            FieldCommand.Drive { Action: Driving.CannotStop } drive => $"{Train(drive.Train)} cannot stop",
            FieldCommand.Drive { Action: Driving.Pass } drive => $"{Train(drive.Train)} passes signal at stop",
            FieldCommand.Drive { Action: Driving.DrawUp } drive => $"draw up {Train(drive.Train)}",
            FieldCommand.Drive drive => $"{Spelling.Key(drive.Action.ToString())} {Train(drive.Train)}",
            _ => throw new ArgumentOutOfRangeException(nameof(command)),
        };

    private static string Is(bool negated) => negated ? "is not" : "is";

    private static string Train(string name) => $"train {Catalogue.Quoted(name)}";

    private static string Metres(double length) => string.Create(CultureInfo.InvariantCulture, $"{length:0.###}m");

    private static string SpeedClause(double? speed) =>
        speed switch
        {
            null => string.Empty,
            0 => " by hand",
            _ => string.Create(CultureInfo.InvariantCulture, $" speed {speed * 3.6:0.###}km/h"),
        };

    private string WriteLink(Command.CutLink link)
    {
        string line = $"{(link.Cut ? "fail" : "repair")} link {Named(link.One)}";
        return link.Other == Party.Everyone ? line : $"{line} to {Named(link.Other)}";
    }

    private string WriteExpectTrain(Command.ExpectTrain expect)
    {
        string line = $"expect {Train(expect.Train)} {Is(expect.Negated)} {expect.State}";
        return expect.Where is { } where ? $"{line} {Named(where)}" : line;
    }

    private string Subject(Command.Expect expect) =>
        expect.Number is { } number
            ? $"authority {Catalogue.Quoted(number)} in {Named(expect.Item)}"
            : Named(expect.Item);

    private string Named(Item item) => $"{item.Kind} {catalogue.NameOf(item)}";

    private string Named(Party party) =>
        party.Equipment is { } equipment ? Named(equipment) : party.Location ?? string.Empty;
}
