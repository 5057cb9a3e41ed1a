using System.Text.Encodings.Web;
using System.Text.Json;
using Tappet.Layout.Text;

namespace Tappet.Drills;

/// <summary>Writes a drill as a file that <see cref="DrillReader"/> reads back as the same drill.</summary>
internal sealed class DrillWriter(Catalogue catalogue)
{
    private readonly CommandWriter commands = new(catalogue);

    public string Write(Drill drill)
    {
        string?[] lines =
        [
            drill.Description is null ? null : $"description = {Quote(drill.Description)}",
            $"seed = {drill.Seed}",
            $"nodes = [{string.Join(", ", drill.Nodes.Select(List))}]",
            drill.HasStandbys ? "standbys = yes" : null,
            drill.Plants.Count == 0 ? null : $"plant = [{string.Join(", ", drill.Plants.Select(FaultKinds.Word))}]",
            "steps = [",
            .. drill.Steps.Select(step =>
                $"  {{ at = {Quantities.Format(step.At)}, {string.Join(", ", Fields(step).OfType<string>())} }}"
            ),
            "]",
        ];
        return string.Concat(lines.OfType<string>().Select(line => line + "\n"));
    }

    private static string Quote(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private static string Name(Item item) => Quote($"{item.Location}/{item.Name}");

    private static string List(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Quote))}]";

    private static string? Target(string key, Party party, FaultKind kind) =>
        party switch
        {
            { Equipment: { } item } when kind == FaultKind.ActorCrash =>
                $"{key} = {Quote($"{item.Kind} {item.Location}/{item.Name}")}",
            { Equipment: { } item } => $"{key} = {Name(item)}",
            { Location: { } location } => $"{key} = {Quote(location)}",
            _ => null,
        };

    private string?[] Fields(Step step) =>
        step switch
        {
            Step.Train train => [$"train = {Name(train.From)}", $"to = {Name(train.To)}", $"length = {train.Length}m"],
            Step.Do order => [$"do = {Quote(commands.Write(order.Command))}", $"for = {Quantities.Format(order.For)}"],
            Step.Await wait =>
            [
                $"await = {Name(wait.Track)}",
                wait.For is { } longest ? $"for = {Quantities.Format(longest)}" : null,
            ],
            Step.Fault fault =>
            [
                $"fault = {FaultKinds.Word(fault.Kind)}",
                Target("target", fault.Target, fault.Kind),
                Target("other", fault.Other, fault.Kind),
                fault.Kind.MostRate() > 0 ? $"rate = {fault.Rate}%" : null,
                fault.Kind is FaultKind.Delay or FaultKind.ClockJump ? $"by = {Quantities.Format(fault.By)}" : null,
                fault.Kind == FaultKind.ClockJump ? null : $"for = {Quantities.Format(fault.For)}",
            ],
            _ => throw new ArgumentOutOfRangeException(nameof(step)),
        };
}
