using Tappet.Field;

namespace Tappet.Node;

/// <summary>What a packet says of when it was sent.</summary>
/// <param name="Run">Names the sender's process, and so its clock. It is never zero.</param>
/// <param name="Number">Rises with each packet to this receiver.</param>
/// <param name="Sent">By the sender's clock.</param>
/// <param name="Echo">
/// By the clock that <paramref name="EchoRun"/> names: a time that had certainly come when the packet was sent.
/// </param>
/// <param name="Messages">How many messages this packet and all before it have carried.</param>
internal readonly record struct Stamp(
    ulong Run,
    long Number,
    TimeSpan Sent,
    ulong EchoRun,
    TimeSpan Echo,
    long Messages
);

/// <summary>
/// One node's judgement of whether another is still there, and of how old its packets are. Each packet echoes the
/// receiver's own clock, so no two clocks are ever compared, and a packet that has lain in a buffer is seen to be old.
/// It does no I/O and reads no clock.
/// </summary>
internal sealed class Contact(ulong run)
{
    private Stamp heard;
    private TimeSpan heardAt;
    private TimeSpan? freshAt;
    private ulong freshRun;
    private long freshNumber;
    private long sent;
    private long messagesSent;
    private long messagesAccountedFor;
    private TimeSpan? brokenAt;

    public static TimeSpan Heartbeat { get; } = TimeSpan.FromMilliseconds(250);

    /// <summary>A packet older than this is dropped, and a node with none younger is silent.</summary>
    public static TimeSpan Limit => LinkFaults.Noticed;

    /// <summary>When the other node will be silent, unless it is heard again first.</summary>
    public TimeSpan SilentAt => freshAt is { } at ? at + Limit + TimeSpan.FromTicks(1) : TimeSpan.MinValue;

    public bool IsSilent(TimeSpan now) => now >= SilentAt;

    /// <summary>
    /// The time since the other was heard is added to the echo, but so little that a clock that jumps cannot make an
    /// old packet young.
    /// </summary>
    public Stamp Next(TimeSpan now, int messages = 0)
    {
        sent++;
        messagesSent += messages;
        var sinceHeard = now - heardAt;
        var echo = heard.Sent + (sinceHeard < Heartbeat ? sinceHeard : Heartbeat);
        return new(run, sent, now, heard.Run, echo, messagesSent);
    }

    /// <summary>
    /// Gives the earliest that a packet can have been sent, or null if it is too old or has been overtaken.
    /// </summary>
    public TimeSpan? Admit(Stamp stamp, TimeSpan now)
    {
        if (stamp.Run != heard.Run || stamp.Number > heard.Number)
        {
            heard = stamp;
            heardAt = now;
        }

        var born = stamp.Echo < now ? stamp.Echo : now;
        bool isOvertaken = stamp.Run == freshRun ? stamp.Number <= freshNumber : born <= freshAt;
        if (stamp.EchoRun != run || now - born > Limit || isOvertaken)
        {
            return null;
        }

        freshRun = stamp.Run;
        freshNumber = stamp.Number;
        freshAt = freshAt > born ? freshAt : born;
        return born;
    }

    /// <summary>
    /// Gives the messages of an admitted packet that are sound and were not already too old, timed by the receiver's
    /// clock at their greatest possible age.
    /// </summary>
    /// <param name="isWhole">
    /// False if a message has gone missing. It may have been taking back an indication, and every repeat of it could be
    /// lost too while heartbeats pass, so the loss is a break in contact. The break lasts a heartbeat, since making
    /// contact takes messages of its own.
    /// </param>
    public LinkMessage[] Unpack(ReadOnlySpan<LinkMessage> messages, Stamp stamp, TimeSpan born, out bool isWhole)
    {
        LinkMessage[] sound = messages.IsEmpty ? [] : new LinkMessage[messages.Length];
        int count = 0;
        foreach (var message in messages)
        {
            if (message.IsAcceptable(message.To, message.DataHash, stamp.Sent))
            {
                sound[count++] = LinkMessage.Seal(
                    message.From,
                    message.To,
                    message.DataHash,
                    born - (stamp.Sent - message.SentAt),
                    message.State
                );
            }
        }

        if (messagesAccountedFor + count != stamp.Messages)
        {
            brokenAt = born;
        }

        isWhole = brokenAt is null || born - brokenAt >= Heartbeat;
        messagesAccountedFor = stamp.Messages;
        return count == sound.Length ? sound : sound[..count];
    }
}
