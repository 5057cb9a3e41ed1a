using Google.Protobuf;

namespace Tappet.Runtime;

/// <summary>Turns the runtime's values into the parts of a packet, and back.</summary>
internal static class Packets
{
    extension(Packet packet)
    {
        public Stamp Stamp
        {
            get =>
                new(packet.Run, packet.Number, new(packet.Sent), packet.EchoRun, new(packet.Echo), packet.FramesSoFar);
            set
            {
                packet.Run = value.Run;
                packet.Number = value.Number;
                packet.Sent = value.Sent.Ticks;
                packet.EchoRun = value.EchoRun;
                packet.Echo = value.Echo.Ticks;
                packet.FramesSoFar = value.Frames;
            }
        }
    }

    public static SentFrame Of(Frame frame)
    {
        var sent = new SentFrame
        {
            From = frame.From,
            To = frame.To,
            SentAt = frame.SentAt.Ticks,
            Session = frame.Message.Session,
            PeerSession = frame.Message.PeerSession,
            Greeting = frame.Message.Greeting,
            Sequence = frame.Message.Sequence,
            Acknowledged = frame.Message.Acknowledged,
            SafetyCode = frame.SafetyCode,
        };
        if (frame.Message.Value is { } value)
        {
            sent.Value = ByteString.CopyFrom(value.Values);
        }

        return sent;
    }

    public static Frame FrameOf(SentFrame sent, ulong dataHash) =>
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
            Verdict = $"{outcome.Verdict}",
            Reasons = { outcome.Reasons },
            IsRepeat = outcome.IsRepeat,
        };

    public static Outcome OutcomeOf(Reply reply) =>
        new(Enum.TryParse<Verdict>(reply.Verdict, out var verdict) ? verdict : Verdict.Unavailable, [.. reply.Reasons])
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
