using Google.Protobuf;
using Tappet.Field;

namespace Tappet.Runtime;

/// <summary>
/// What this node shows, numbered so that another can be sent all that has changed since it last heard.
/// </summary>
internal sealed class ViewPublisher(Board board)
{
    private readonly Dictionary<int, (long Number, byte[] Outputs, bool HasStopped)> actors = [];
    private (long Number, FieldNews? News) field;

    public long Latest { get; private set; }

    public void Note(int actor, byte[] outputs, bool hasStopped) => actors[actor] = (++Latest, outputs, hasStopped);

    /// <summary>Its state has changed, though nothing that it shows has.</summary>
    public void Touch(int actor) => actors[actor] = actors[actor] with { Number = ++Latest };

    public void Note(FieldView view) => field = (++Latest, Packets.Of(view));

    public void Fill(Packet packet, long after)
    {
        packet.NewsAfter = after;
        packet.NewsUntil = Latest;
        packet.Field = field.Number > after ? field.News : null;
        packet.Actors.AddRange(
            actors
                .Where(each => each.Value.Number > after)
                .Select(each => new ActorNews
                {
                    Actor = each.Key,
                    HasStopped = each.Value.HasStopped,
                    State = ByteString.CopyFrom([
                        .. board.Network.Machines[each.Key].Variables.Select(variable => board[variable]),
                    ]),
                    Outputs = ByteString.CopyFrom(each.Value.Outputs),
                    Notes = { board.Notes(each.Key).All(note => note.Length == 0) ? [] : board.Notes(each.Key) },
                })
        );
    }
}
