using Tappet.Field;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Runtime.Tests;

/// <summary>Lists the names and hashes that journals and packets depend on, as lines of text.</summary>
internal static class StoredFormat
{
    /// <summary>
    /// The hashes, and then each actor's stored variables, grouped under their kind of fact and their values.
    /// A star marks the initial value, which is what a journal means by saying nothing of a variable.
    /// </summary>
    public static IEnumerable<string> OfRailway(string name)
    {
        var interlocking = Railways.Load(name).BuildInterlocking();
        yield return $"rules hash {Division.RulesHashOf(interlocking.Network):x16}";
        yield return $"data hash {interlocking.Network.DataHash:x16}";
        foreach (string line in interlocking.Network.Machines.SelectMany(OfActor))
        {
            yield return line;
        }
    }

    /// <summary>Each kind of change to the simulated field, followed by what is stored for it.</summary>
    public static IEnumerable<string> OfField()
    {
        var field = new SimulatedField(Lithgow.Railway, Lithgow.Interlocking.Topology);
        var memory = new FieldMemory(Lithgow.Railway.Scheme);
        var points = Lithgow.Item(Kinds.Points, "10");
        List<string> lines = [$"actor {FieldCore.JournalPath}"];

        Give("occupy track 96.3A");
        Give("clear track 96.3A");
        Give("fail signal 96.7");
        Give("repair signal 96.7");
        Drive(Lie.Reverse);
        Drive(Lie.Normal);
        Give("train T1 enters at signal 96.3 length 20m by hand");
        Give("train T1 is insulated");
        Give("train T1 passes signal at stop");
        Drive(Lie.Reverse);
        Give("remove train T1");
        return lines;

        void Give(string command)
        {
            Assert.Null(field.Apply((FieldCommand)Lithgow.Command(command)));
            Record(command);
        }

        void Drive(Lie lie)
        {
            field.Drive(points, (byte)lie);
            field.AdvanceTo(field.Now + TimeSpan.FromSeconds(10));
            Record($"drive {points} {(lie == Lie.Reverse ? "reverse" : "normal")}");
        }

        void Record(string change)
        {
            var entry = memory.Changes(field);
            lines.Add(change);
            lines.AddRange(entry.AllFacts.Select(fact => $"  {fact.Kind}: {fact.Subject}: {fact.Value}"));
            lines.AddRange(entry.Trains.SelectMany(OfTrain));
        }
    }

    private static IEnumerable<string> OfActor(Machine machine)
    {
        var variables = machine.Stored.Select(variable => (Heading: HeadingOf(variable), variable.Name));
        var dockets = machine.Dockets.Select(docket => (Heading: $"{Docket.FactKind}: any text", docket.Name));
        yield return machine.Item.Path;
        foreach (var group in variables.Concat(dockets).GroupBy(each => each.Heading, each => each.Name))
        {
            yield return $"  {group.Key}";
            foreach (string name in group)
            {
                yield return $"    {name}";
            }
        }
    }

    private static string HeadingOf(Variable variable)
    {
        var values = variable.Values.Select((value, number) => number == variable.Initial ? $"*{value}" : value);
        return $"{variable.Fact}: {string.Join(", ", values)}";
    }

    private static IEnumerable<string> OfTrain(TrainPosition train)
    {
        yield return $"  train {train.Name}";
        foreach (var passage in train.Passages)
        {
            string direction = passage.TowardsUp ? "up" : "down";
            yield return $"    {direction} through {passage.Track} from end {passage.Entrance} to end {passage.Exit}";
        }

        foreach (string attribute in train.Attributes)
        {
            yield return $"    attribute {attribute}";
        }
    }
}
