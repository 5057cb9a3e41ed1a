using Tappet.Layout.Commands;
using Tappet.Layout.Text;

namespace Tappet.Field;

/// <summary>Judges "expect" lines by what the actors show and where the trains are.</summary>
internal sealed class Expectations(Interlocking interlocking, Board board, SimulatedField field)
{
    /// <summary>What was found instead, followed by any reasons for it, or nothing if the expectation is met.</summary>
    public IReadOnlyList<string> Unmet(Command.Expect expect)
    {
        if (expect.Number is { } number)
        {
            var area = interlocking.Works.Find<AreaRules>(expect.Item);
            int actor = area.Machine.Index;
            var docket = Docket.Find(board.Network.Machines[actor], area.Id, number, board.Notes(actor));
            string standing = area.Authorities.FirstOrDefault(each => each.Docket == docket) is { } found
                ? board.Shown(found.Id)
                : Authority.States[0];
            return (standing == expect.State) != expect.Negated ? [] : [$"authority {number} is {standing}"];
        }

        string shown = board.Shown(expect.Item);
        return expect.Values.Contains(shown) != expect.Negated
            ? []
            : [$"{expect.Item} {Securing.Is(expect.Item)} {shown}", .. WhyAtStop(expect.Item)];
    }

    /// <inheritdoc cref="Unmet(Command.Expect)"/>
    public IReadOnlyList<string> Unmet(Command.ExpectTrain expect)
    {
        var traffic = field.Traffic;
        if (traffic.Find(expect.Train) is not { } train)
        {
            return (expect.State == "gone") != expect.Negated ? [] : [$"train {expect.Train} is not on the railway"];
        }

        var moving = traffic.IsMoving(train);
        var signals = traffic.StandsAt(train);
        bool holds = expect switch
        {
            { Where: { Kind: Kinds.Track } track } => train.IsOn(track),
            { Where: { } at } => signals.Contains(at),
            _ => Spelling.Key(expect.State) == (moving ? "moving" : "standing"),
        };
        if (holds != expect.Negated)
        {
            return [];
        }

        string standing = signals.Count == 0 ? "standing" : $"standing at {string.Join(" and ", signals)}";
        string doing = moving ? "moving" : standing;
        string tracks = string.Join(", ", train.Ways.Select(way => way.Track));
        return [$"train {train.Name} is {doing} on {tracks}", .. signals.SelectMany(WhyAtStop)];
    }

    /// <inheritdoc cref="Board.WhyAtStop"/>
    public IReadOnlyList<string> WhyAtStop(Item? signal) => board.WhyAtStop(interlocking.Works, signal);
}
