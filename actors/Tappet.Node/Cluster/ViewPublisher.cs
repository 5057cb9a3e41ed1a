using Google.Protobuf;
using Tappet.Field;

namespace Tappet.Node;

/// <summary>
/// What this node shows, numbered so that another can be sent all that has changed since it last heard.
/// </summary>
internal sealed class ViewPublisher(Board board)
{
    private readonly Published[] actors = new Published[board.Network.Machines.Count];
    private (long Number, FieldNews? News) field;

    public long Latest { get; private set; }

    public void Note(int actor, byte[] outputs, bool hasStopped) => actors[actor] = new(++Latest, outputs, hasStopped);

    /// <summary>Its state has changed, though nothing that it shows has.</summary>
    public void Touch(int actor) => Note(actor, actors[actor].Outputs, actors[actor].HasStopped);

    public void Note(FieldView view) => field = (++Latest, Packets.Of(view));

    public void Fill(Packet packet, long after)
    {
        packet.NewsAfter = after;
        packet.NewsUntil = Latest;
        packet.Field = field.Number > after ? field.News : null;
        for (int actor = 0; after < Latest && actor < actors.Length; actor++)
        {
            if (actors[actor].Number > after)
            {
                packet.Actors.Add(actors[actor].News ??= NewsOf(actor));
            }
        }
    }

    private ActorNews NewsOf(int actor)
    {
        var notes = board.Notes(actor);
        return new()
        {
            Actor = actor,
            HasStopped = actors[actor].HasStopped,
            State = ByteString.CopyFrom(board.StateOf(actor)),
            Outputs = ByteString.CopyFrom(actors[actor].Outputs),
            Notes = { notes.All(note => note.Length == 0) ? [] : notes },
        };
    }

    private record struct Published(long Number, byte[] Outputs, bool HasStopped)
    {
        /// <summary>It is made when it is first sent, and is then shared by every packet that carries it.</summary>
        public ActorNews? News { get; set; }
    }
}
