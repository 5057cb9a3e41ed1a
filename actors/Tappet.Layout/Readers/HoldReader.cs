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

        var levers = mentions.Values();
        var track = data.Item("track", Kinds.Track);
        hold.List($"holds a train on {track?.SeenFrom(id)} that came in under {string.Join(", ", levers)}");
        var release = ReadRelease(hold);
        return track is null ? null : new TrainHold(id, levers, track, release);
    }

    private static EmergencyRelease? ReadRelease(Declaration hold)
    {
        if (hold.Data.Field("emergency-release") is not { } field)
        {
            return null;
        }

        var title = $"the emergency release of {hold.Id}";
        var data = hold.Data.Open(field, title, "name", "wait", "press", "given", "clear-of");
        data.Require("name", "\"emergency release\"");
        data.Require("wait", "5m");
        data.Require("press", "1s");
        data.Require("given", "the-name-of-an-assumption");
        data.Require("clear-of", "the-name-of-an-envelope");
        var waitTime = data.Duration("wait");
        var pressTime = data.Duration("press");
        var given = data.Item("given", AssumptionReader.Kind);
        var envelope = data.Item("clear-of", Kinds.Envelope);
        if (data.Text("name") is not { } name)
        {
            return null;
        }

        var button = new Item(data.Location, Kinds.Button, name.Text.Trim());
        var lamp = new Item(button.Location, Kinds.Lamp, button.Name);
        var isNamed = data.Draft.Names.Declare(button, name.Place) && data.Draft.Names.Declare(lamp, name.Place);
        data.Draft.Names.MarkStateless(button, "it belongs to an emergency release");
        if (!isNamed || waitTime is not { } wait || pressTime is not { } press || given is null || envelope is null)
        {
            return null;
        }

        data.List(button, $"frees {hold.Id} when held for {Quantities.Format(press)}, given {given.Name}", hold.Data);
        data.List(lamp, $"lit when {hold.Id} can be freed, after {Quantities.Format(wait)}", hold.Data);
        return new EmergencyRelease(button, lamp, wait, press, given.Name, envelope);
    }
}
