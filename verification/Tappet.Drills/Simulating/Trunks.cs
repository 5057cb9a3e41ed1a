using Tappet.Runtime;

namespace Tappet.Drills;

/// <summary>What one simulated process sends to another.</summary>
/// <param name="Stopped">The sender's actors that are not running.</param>
internal sealed record Parcel(
    Host From,
    long Spell,
    Stamp Stamp,
    Readout Readout,
    int[] Stopped,
    LinkMessage[] Messages
);

/// <summary>A <see cref="Telemetry"/> as it stood when a parcel left.</summary>
internal sealed record Readout(byte[] Values, byte[] Changes);

/// <summary>
/// One simulated process's dealings with the other territories. It only carries things: whether a packet is fresh, a
/// node silent, an epoch current or an input safe is decided by the classes that decide it in a real node.
/// </summary>
internal sealed class Trunks
{
    private static readonly TimeSpan BetweenRounds = TimeSpan.FromMilliseconds(50);

    private readonly DrillRun run;
    private readonly Host host;
    private readonly Trunk[] trunks;
    private int[] stopped = [];
    private bool isFlushing;

    public Trunks(DrillRun run, Host host)
    {
        this.run = run;
        this.host = host;
        int own = host.Site.Number;
        ulong process = 1 + (ulong)(run.Random.Fraction() * long.MaxValue);
        trunks =
        [
            .. run
                .Split.Neighbours[own]
                .Select(far => new Trunk(
                    far,
                    process,
                    new(run.Split.Readings[own][far]),
                    new(run.Split.Readings[far][own])
                )),
        ];
        foreach (var trunk in trunks)
        {
            foreach (var item in run.Split.Readings[own][trunk.Far])
            {
                trunk.Out.Note(item, run.Equipment.Field.Read(item));
            }
        }
    }

    public void Send(LinkMessage message)
    {
        if (To(run.Split.Host(message.To)) is { Holder: not null } trunk)
        {
            trunk.Outbox.Add(message);
            Hasten(trunk);
        }
    }

    public void Sensed(Item item, byte value)
    {
        foreach (var trunk in trunks)
        {
            if (trunk.Out.Note(item, value))
            {
                trunk.Saying = null;
                Hasten(trunk);
            }
        }
    }

    public void NoteStopped(int actor, bool stopped)
    {
        this.stopped = stopped ? [.. this.stopped, actor] : [.. this.stopped.Where(other => other != actor)];
        Array.ForEach(trunks, Hasten);
    }

    public void Beat()
    {
        foreach (var trunk in trunks)
        {
            Flush(trunk);

            // A real node looks every round. Here the rounds are made only when one of them could find something.
            for (
                var ahead = TimeSpan.Zero;
                ahead < Contact.Heartbeat && trunk.IsSilent(host.Clock.Now + Contact.Heartbeat);
                ahead += BetweenRounds
            )
            {
                host.After(ahead, NoticeSilence);
            }
        }
    }

    public void Receive(Parcel parcel)
    {
        NoticeSilence();
        var from = parcel.From;
        var trunk = To(parcel.From.Site.Number);
        var contact = trunk.Contacts[from.Slot];
        if (contact.Admit(parcel.Stamp, host.Clock.Now) is not { } born)
        {
            return;
        }

        var messages = contact.Unpack(parcel.Messages, parcel.Stamp, born, out bool isWhole);
        bool isObeyed =
            parcel.Spell != 0
            && host.Spell != 0
            && (trunk.Fence.Admits(from.Epoch) || run.Has(PlantedBug.NoEpochCheck));
        if (
            trunk.Holder is not null
            && (
                isObeyed
                    ? !isWhole || (trunk.Holder, trunk.Spell) != (from, parcel.Spell)
                    : trunk.Holder.Slot == from.Slot
            )
        )
        {
            Lose(trunk);
        }

        if (isObeyed && isWhole)
        {
            trunk.Holder = from;
            trunk.Spell = parcel.Spell;
            Take(trunk, parcel, messages);
        }
    }

    /// <summary>A dead process that still knew its neighbours would keep each of their successors in memory.</summary>
    public void Close() => Array.ForEach(trunks, trunk => trunk.Holder = null);

    private Trunk To(int far) => trunks[Array.IndexOf(run.Split.Neighbours[host.Site.Number], far)];

    private void Take(Trunk trunk, Parcel parcel, LinkMessage[] messages)
    {
        if (!ReferenceEquals(trunk.Heard, parcel.Readout))
        {
            trunk.Heard = parcel.Readout;
            Sense(trunk.In.Take(parcel.Readout.Values, parcel.Readout.Changes));
        }

        foreach (int actor in parcel.Stopped)
        {
            if (!trunk.Stopped.Contains(actor))
            {
                host.Silence(actor);
            }
        }

        trunk.Stopped = parcel.Stopped;
        foreach (var message in messages)
        {
            host.Deliver(message);
        }
    }

    private void Sense(List<(Item Item, byte Value)> changes) =>
        changes.ForEach(each => host.Sense(each.Item, each.Value));

    private void NoticeSilence()
    {
        foreach (var trunk in trunks)
        {
            if (trunk.IsSilent(host.Clock.Now))
            {
                Lose(trunk);
            }
        }
    }

    private void Lose(Trunk trunk)
    {
        trunk.Holder = null;
        trunk.Heard = null;
        trunk.Stopped = [];
        Sense(trunk.In.Lose());
        Array.ForEach(run.Split.Actors[trunk.Far], host.Silence);
    }

    /// <summary>All that one instant has for a node goes together.</summary>
    private void Hasten(Trunk trunk)
    {
        trunk.IsDue = true;
        if (!isFlushing)
        {
            isFlushing = true;
            host.After(default, () =>
            {
                isFlushing = false;
                Array.ForEach(Array.FindAll(trunks, each => each.IsDue), Flush);
            });
        }
    }

    private void Flush(Trunk trunk)
    {
        trunk.Saying ??= new(trunk.Out.Values.ToArray(), trunk.Out.Changes.ToArray());
        foreach (var far in run.Sites[trunk.Far].Hosts)
        {
            if (far is { IsAlive: true })
            {
                var messages = far.Slot == trunk.Holder?.Slot ? trunk.Outbox.ToArray() : [];
                run.Links.Carry(
                    new(
                        host,
                        host.Spell,
                        trunk.Contacts[far.Slot].Next(host.Clock.Now, messages.Length),
                        trunk.Saying,
                        stopped,
                        messages
                    ),
                    far
                );
            }
        }

        trunk.Outbox.Clear();
        trunk.IsDue = false;
    }

    private sealed class Trunk(int far, ulong run, Telemetry sent, Telemetry heard)
    {
        public int Far => far;

        public Telemetry Out => sent;

        public Telemetry In => heard;

        /// <summary>One for each of the far territory's machines.</summary>
        public Contact[] Contacts { get; } = [new(run), new(run)];

        public Fence Fence { get; } = new();

        public List<LinkMessage> Outbox { get; } = [];

        /// <summary>The process that is being obeyed, and its spell of working.</summary>
        public Host? Holder { get; set; }

        public long Spell { get; set; }

        public Readout? Saying { get; set; }

        public Readout? Heard { get; set; }

        public int[] Stopped { get; set; } = [];

        public bool IsDue { get; set; }

        public bool IsSilent(TimeSpan now) => Holder is not null && Contacts[Holder.Slot].IsSilent(now);
    }
}
