using System.Reflection;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Field.Tests;

/// <summary>Holds each kind's declaration to what its rules really read, drive and show.</summary>
public class EquipmentKindTests
{
    public static TheoryData<string> BuiltIn => [.. Railways.BuiltIn];

    [Fact]
    public void Every_kind_with_rules_is_declared()
    {
        var names = typeof(Kinds)
            .GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(field => (string)field.GetValue(null));

        Assert.Equal([Kinds.Envelope], names.Except(EquipmentKinds.ByName.Keys));
    }

    [Fact]
    public void Released_lists_keep_their_order()
    {
        var interlocking = Railways.Parse(Wayside.Data).BuildInterlocking();
        var driven = EquipmentKinds.DrivenOnTracks(interlocking.Works).Select(each => each.Item.Name);

        Assert.Equal(["1", "2", "3", "4", "5", "6", "11", "Road", "Road"], driven);
        Assert.Equal(
            ["signal", "points", "crossing", "counter"],
            EquipmentKinds.DrivenOnTracks(interlocking.Works).Select(each => each.Item.Kind).Distinct()
        );
        Assert.Equal(["points", "signal", "track", "crossing", "detector"], EquipmentKinds.ThatCanFail.Take(5));
    }

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void The_declarations_are_complete(string name)
    {
        var railway = Railways.Load(name);
        var interlocking = railway.BuildInterlocking();
        var machines = interlocking.Network.Machines;
        var inputs = machines.SelectMany(machine => machine.Inputs).DistinctBy(input => input.Source).ToList();
        var outputs = machines.SelectMany(machine => machine.Outputs).ToList();
        var failable = EquipmentKinds.Failable(railway.Scheme).ToHashSet();
        var field = new SimulatedField(railway, interlocking.Topology);

        Assert.All(inputs, input => CanBeRead(input, field));
        Assert.All(outputs.Where(output => output.IsDriven), output => IsObeyed(output, new SimulatedField(field)));
        Assert.All(outputs.Where(output => output.IsShown), ShowsDeclaredStates);
        Assert.All(machines, machine => ConditionsAreDefined(machine.Item, interlocking));
        Assert.All(inputs.Where(input => EquipmentKinds.ThatCanFail.Contains(input.Source.Kind)), input =>
            CanFail(input.Source, failable, field)
        );
    }

    private static void CanBeRead(Input input, SimulatedField field)
    {
        Assert.Equal(input.Variable.Values, EquipmentKinds.Of(input.Source).Input?.Values);
        Assert.InRange(field.Read(input.Source), 0, input.Variable.Values.Count - 1);
    }

    private static void CanFail(Item item, HashSet<Item> failable, SimulatedField field)
    {
        Assert.Contains(item, failable);
        Assert.Null(field.Apply(new FieldCommand.Fail(item, Failed: true)));
        Assert.Equal(0, field.Read(item));
    }

    private static void IsObeyed(Output output, SimulatedField field)
    {
        var item = output.Item;
        var kind = EquipmentKinds.Of(item);
        Assert.Equal(output.Value.Values, kind.Output?.Values);

        HashSet<(byte Report, bool Proceed)> seen = [];
        for (byte value = 0; value < output.Value.Values.Count; value++)
        {
            field.Drive(item, value);
            field.AdvanceTo(field.Now + TimeSpan.FromMinutes(1));
            seen.Add((field.Read(item), field.Lineside.ShowsProceed(item)));
        }

        Assert.True(seen.Count > 1, $"Nothing in the field changes when {item} is driven.");
    }

    private static void ShowsDeclaredStates(Output output)
    {
        var kind = EquipmentKinds.Of(output.Item);
        if (!kind.MayHaveOwnStates)
        {
            Assert.Equal(output.Value.Values, kind.Shows);
        }

        Assert.Empty(kind.Group?.States.Except(kind.Shows) ?? []);
    }

    private static void ConditionsAreDefined(Item item, Interlocking interlocking)
    {
        foreach (string state in EquipmentKinds.Of(item).Conditions)
        {
            Assert.NotNull(interlocking.Works.Readings.Truth(new Condition.Is(item, state)));
        }
    }
}
