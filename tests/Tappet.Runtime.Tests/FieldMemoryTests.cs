using Tappet.Field;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Runtime.Tests;

public class FieldMemoryTests
{
    private static readonly Railway Railway = Railways.Load("west-tamworth");
    private static readonly Interlocking Interlocking = Railway.BuildInterlocking();

    [Theory]
    [InlineData("divide train T1 into loco and wagons at 20m", 2)]
    [InlineData("divide train T1 into loco and T1 at 20m; couple train T1 to loco", 1)]
    public void Portions_a_miscount_and_a_dark_indicator_outlast_the_process(string shunting, int trains)
    {
        var reader = new CommandReader(new Catalogue(Railway, Interlocking.Network));
        var before = new SimulatedField(Railway, Interlocking.Topology);
        var after = new SimulatedField(Railway, Interlocking.Topology);
        var writing = new FieldMemory(Railway.Scheme);
        var reading = new FieldMemory(Railway.Scheme);
        foreach (
            string line in $"fail signal X; fail track Gunnedah; repair track Gunnedah; train T1 enters at signal K down length 700m by hand; {shunting}".Split(
                "; "
            )
        )
        {
            Assert.Null(before.Apply((FieldCommand)reader.Read(line, at: null)!));
            reading.Recover(writing.Changes(before));
        }

        reading.Restore(after);

        Assert.Equal(["Gunnedah", "X"], after.Lineside.Failed.Select(item => item.Name).Order());
        Assert.Equal(trains, after.Traffic.Trains.Count);
        Assert.Equal(Places(before), Places(after));
    }

    private static IEnumerable<string> Places(SimulatedField field) =>
        field
            .Traffic.Trains.SelectMany(train => train.Extent(field.Topology).Select(part => $"{train.Name} {part}"))
            .Order();
}
