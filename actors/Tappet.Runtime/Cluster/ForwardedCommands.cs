namespace Tappet.Runtime;

/// <summary>
/// Commands on their way to the node that can carry them out, and those that other nodes have passed to this one.
/// </summary>
internal sealed class ForwardedCommands(ClusterLinks cluster)
{
    /// <summary>A write that takes 10 s has failed, so only a lost packet leaves an answer later than this.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(12);

    private readonly Dictionary<
        ulong,
        (PeerNode Node, ulong Run, TimeSpan Until, TaskCompletionSource<Outcome> Answer)
    > waiting = [];

    // An answer to an earlier process must not be taken for one to this.
    private ulong lastId = (ulong)Random.Shared.NextInt64();

    /// <summary>Carries out a command on this node alone.</summary>
    public Func<GivenCommand, Task<Outcome>>? Executor { get; set; }

    /// <param name="lasting">How long the command itself takes.</param>
    public Task<Outcome> SendAsync(Territory territory, GivenCommand command, TimeSpan lasting)
    {
        lock (cluster.Context.Gate)
        {
            if (cluster.Holder(territory) is not { Latest: { } latest } node)
            {
                return Task.FromResult(new Outcome(CommandStatus.Unavailable, [cluster.Silence(territory)]));
            }

            var answer = new TaskCompletionSource<Outcome>(TaskCreationOptions.RunContinuationsAsynchronously);
            waiting[++lastId] = (node, latest.Run, cluster.Context.Now + lasting + Patience, answer);
            node.Outbox.Requests.Add(new Request { Id = lastId, Command = command });
            cluster.Hasten(node);
            return answer.Task;
        }
    }

    /// <summary>Call with the gate held, as for all that follows.</summary>
    public void Complete(IEnumerable<Reply> replies)
    {
        foreach (var reply in replies)
        {
            _ = waiting.Remove(reply.Id, out var errand) && errand.Answer.TrySetResult(Packets.OutcomeOf(reply));
        }
    }

    public void Abandon(TimeSpan now)
    {
        foreach (
            var (id, errand) in waiting
                .Where(each =>
                    now > each.Value.Until
                    || each.Value.Node.Contact.IsSilent(now)
                    || each.Value.Node.Latest?.Run != each.Value.Run
                )
                .ToList()
        )
        {
            waiting.Remove(id);
            errand.Answer.SetResult(new(CommandStatus.Unavailable, [$"Node {errand.Node.Name} did not answer."]));
        }
    }

    public void CarryOut(PeerNode sender, IEnumerable<Request> requests)
    {
        foreach (var request in requests)
        {
            _ = Task.Run(async () =>
            {
                var outcome = Executor is null
                    ? new(CommandStatus.Unavailable, ["The equipment is starting."])
                    : await Executor(request.Command);
                lock (cluster.Context.Gate)
                {
                    sender.Outbox.Replies.Add(Packets.Of(request.Id, outcome));
                    cluster.Hasten(sender);
                }
            });
        }
    }
}
