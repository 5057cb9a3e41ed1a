using Tappet.Layout.Conditions;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>A box's train holds and their emergency releases.</summary>
internal static class HoldReader
{
    public static List<Declaration> Declare(ConfigObject box) =>
        Declaration.In([box], "holds", Kinds.Hold, "levers", "track", "emergency-release");

    public static TrainHold? Read(Declaration hold)
    {
        var (id, data) = hold;
        data.Require("levers", "[3, 12]");
        data.Require("track", "1A");
        var mentions = data.Mentions("levers", data.LeverOrSwitch);
        foreach (var (lever, place) in mentions)
        {
            if (Objection.ToHearsay(data.Draft.Levers, id, lever) is { } objection)
            {
                data.Fault(place, objection.Message, objection.Suggestion);
            }
        }

        List<Item> levers = [.. mentions.Select(mention => mention.Value)];
        var track = data.Item("track", Kinds.Track);
        hold.List($"holds a train on {track?.SeenFrom(id)} that came in under {string.Join(", ", levers)}");
        var release = data.Field("emergency-release") is { } field
            ? ReadRelease(
                hold,
                data.Open(field, $"the emergency release of {id}", "name", "wait", "press", "given", "clear-of")
            )
            : null;
        return track is null ? null : new TrainHold(id, levers, track, release);
    }

    private static EmergencyRelease? ReadRelease(Declaration hold, ConfigObject data)
    {
        data.Require("name", "\"emergency release\"");
        data.Require("wait", "5m");
        data.Require("press", "1s");
        data.Require("given", "the-name-of-an-assumption");
        data.Require("clear-of", "the-name-of-an-envelope");
        var parts = (
            data.Duration("wait"),
            data.Duration("press"),
            data.Item("given", AssumptionReader.Kind),
            data.Item("clear-of", Kinds.Envelope)
        );
        if (data.Text("name") is not { } name)
        {
            return null;
        }

        var button = new Item(data.Location, Kinds.Button, name.Text.Trim());
        var lamp = new Item(button.Location, Kinds.Lamp, button.Name);
        var isNamed = data.Draft.Names.Declare(button, name.Place) && data.Draft.Names.Declare(lamp, name.Place);
        data.Draft.Names.MarkStateless(button, "it belongs to an emergency release");
        if (!isNamed || parts is not ({ } wait, { } press, { } given, { } envelope))
        {
            return null;
        }

        data.List(button, $"frees {hold.Id} when held for {Quantities.Format(press)}, given {given.Name}", hold.Data);
        data.List(lamp, $"lit when {hold.Id} can be freed, after {Quantities.Format(wait)}", hold.Data);
        return new EmergencyRelease(button, lamp, wait, press, given.Name, envelope);
    }
}
