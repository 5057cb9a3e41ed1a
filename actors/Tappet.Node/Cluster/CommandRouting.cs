using Tappet.Layout.Commands;
using Tappet.Layout.Text;

namespace Tappet.Node;

/// <summary>Finds the territories that must carry out a command.</summary>
internal static class CommandRouting
{
    /// <param name="trains">As they are shown. A train is driven by the territory that has its head.</param>
    public static IReadOnlyList<Territory> Of(
        Command command,
        Division division,
        Territory own,
        IReadOnlyList<TrainView> trains
    )
    {
        Territory? DriverOf(string name) =>
            trains.FirstOrDefault(train => Spelling.Key(train.Name) == Spelling.Key(name)) is { } found
                ? division.Keeper(found.Tracks[^1])
                : null;

        Item TrackAt(Item signal) => division.Interlocking.Scheme.Signals.First(each => each.Id == signal).At.Track;

        return command switch
        {
            Command.Operate operate => [division.Host(operate.Actor)],
            Command.Press press => [division.Host(press.Actor)],
            Command.Restart { Actor: { } actor } => [division.Host(actor)],
            FieldCommand.Occupy occupy => [division.Keeper(occupy.Track)],
            FieldCommand.Fail fail => [division.Keeper(fail.Item)],

            // If the name is in use, the field that has that train is the one to say so.
            FieldCommand.Enter enter => [DriverOf(enter.Train) ?? division.Keeper(TrackAt(enter.Signal))],
            FieldCommand.Drive drive => [DriverOf(drive.Train) ?? own],
            FieldCommand.Describe describe => [DriverOf(describe.Train) ?? own],
            FieldCommand.Divide divide => [DriverOf(divide.Train) ?? own],
            FieldCommand.Couple couple => [DriverOf(couple.Train) ?? own],
            _ => division.Territories,
        };
    }
}
