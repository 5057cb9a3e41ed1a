using Tappet.Field;

namespace Tappet.Drills.Tests;

/// <summary>Keeps every fact that some actors ask to have journalled.</summary>
internal sealed class FactRecorder(IActors actors) : IActors
{
    public List<(int Actor, Fact Fact)> Facts { get; } = [];

    /// <summary>The stored variables that do not come out as they are now when these facts are replayed.</summary>
    public static IEnumerable<string> NotRecovered(Board board, Func<int, IEnumerable<Fact>> journal) =>
        board.Network.Machines.SelectMany(machine =>
        {
            var controller = new Controller(board.Network, machine.Index);
            journal(machine.Index).ToList().ForEach(controller.Recover);
            return machine
                .Stored.Select(variable => Fact.Of(variable, board[variable]))
                .Except(controller.Snapshot())
                .Select(fact => $"{machine}: {fact}");
        });

    public Effects Start(int actor, Func<Input, byte> field, TimeSpan now) =>
        Keep(actor, actors.Start(actor, field, now));

    public Effects Handle(int actor, Stimulus stimulus, TimeSpan now) =>
        Keep(actor, actors.Handle(actor, stimulus, now));

    private Effects Keep(int actor, Effects effects)
    {
        Facts.AddRange(effects.Facts.Select(fact => (actor, fact)));
        return effects;
    }
}
