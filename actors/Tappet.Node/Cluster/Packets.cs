using Google.Protobuf;

namespace Tappet.Node;

/// <summary>Turns the runtime's values into the parts of a packet, and back.</summary>
internal static class Packets
{
    extension(Packet packet)
    {
        public Stamp Stamp
        {
            get =>
                new(
                    packet.Run,
                    packet.Number,
                    new(packet.Sent),
                    packet.EchoRun,
                    new(packet.Echo),
                    packet.MessagesSoFar
                );
            set
            {
                packet.Run = value.Run;
                packet.Number = value.Number;
                packet.Sent = value.Sent.Ticks;
                packet.EchoRun = value.EchoRun;
                packet.Echo = value.Echo.Ticks;
                packet.MessagesSoFar = value.Messages;
            }
        }
    }

    public static SentMessage Of(LinkMessage message)
    {
        var sent = new SentMessage
        {
            From = message.From,
            To = message.To,
            SentAt = message.SentAt.Ticks,
            Session = message.State.Session,
            PeerSession = message.State.PeerSession,
            Greeting = message.State.Greeting,
            Sequence = message.State.Sequence,
            Acknowledged = message.State.Acknowledged,
            SafetyCode = message.SafetyCode,
        };
        if (message.State.Value is { } value)
        {
            sent.Value = ByteString.CopyFrom(value.Values);
        }

        return sent;
    }

    public static LinkMessage[] MessagesOf(Packet packet)
    {
        LinkMessage[] messages = packet.Messages.Count == 0 ? [] : new LinkMessage[packet.Messages.Count];
        for (int index = 0; index < messages.Length; index++)
        {
            messages[index] = MessageOf(packet.Messages[index], packet.Data);
        }

        return messages;
    }

    public static LinkMessage MessageOf(SentMessage sent, ulong dataHash) =>
        new(
            sent.From,
            sent.To,
            dataHash,
            new(sent.SentAt),
            new(
                sent.Session,
                sent.PeerSession,
                sent.Greeting,
                sent.Sequence,
                sent.Acknowledged,
                sent.HasValue ? new Payload(sent.Value.Span) : null
            ),
            sent.SafetyCode
        );

    public static FieldNews Of(FieldView view) =>
        new()
        {
            Trains =
            {
                view.Trains.Select(train => new TrainNews
                {
                    Name = train.Name,
                    Length = train.Length,
                    State = train.State,
                    Tracks = { train.Tracks.Select(track => track.Path) },
                }),
            },
            Incidents = { view.Incidents },
        };

    public static FieldView ViewOf(FieldNews news, IReadOnlyDictionary<string, Item> tracks) =>
        new(
            [
                .. news.Trains.Select(train => new TrainView(
                    train.Name,
                    train.Length,
                    train.State,
                    [.. train.Tracks.Select(path => tracks[path])]
                )),
            ],
            [.. news.Incidents]
        );

    public static Reply Of(ulong id, Outcome outcome) =>
        new()
        {
            Id = id,
            Verdict = $"{outcome.Status}",
            Reasons = { outcome.Reasons },
            IsRepeat = outcome.IsRepeat,
        };

    public static Outcome OutcomeOf(Reply reply) =>
        new(
            Enum.TryParse<CommandStatus>(reply.Verdict, out var status) ? status : CommandStatus.Unavailable,
            [.. reply.Reasons]
        )
        {
            IsRepeat = reply.IsRepeat,
        };

    /// <summary>The part of a field's report that concerns one neighbour.</summary>
    public static Borders For(Borders all, Territory neighbour) =>
        new()
        {
            Leaving = { all.Leaving.Where(each => each.Neighbour == neighbour.Name) },
            Taken = { all.Taken.Where(each => each.Neighbour == neighbour.Name) },
            Tails = { all.Tails.Where(each => each.Neighbour == neighbour.Name) },
        };
}
