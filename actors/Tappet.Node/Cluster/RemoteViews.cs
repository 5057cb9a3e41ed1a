using Tappet.Field;

namespace Tappet.Node;

/// <summary>
/// Shows the rest of the railway beside this node's own part. It is for people, and nothing is decided from it.
/// </summary>
internal sealed class RemoteViews(Division division, Outbox outbox)
{
    private readonly Dictionary<string, Item> tracks = division.Interlocking.Scheme.Tracks.ToDictionary(
        track => track.Id.Path,
        track => track.Id
    );
    private readonly Dictionary<Territory, FieldView> fields = division.Territories.ToDictionary(
        territory => territory,
        _ => new FieldView([], [])
    );

    /// <summary>For each actor of a node that is heard, the news that is being shown.</summary>
    private readonly ActorNews?[] shown = new ActorNews?[division.Interlocking.Network.Machines.Count];

    public Board Board { get; } = new(division.Interlocking.Network);

    public void Take(Territory territory, Packet packet)
    {
        for (int index = 0; index < packet.Actors.Count; index++)
        {
            Take(packet.Actors[index]);
        }

        if (packet.Field is { } field)
        {
            Show(territory, Packets.ViewOf(field, tracks));
        }
    }

    /// <summary>Its trains stay where they were last seen.</summary>
    public void Lose(Territory territory, IEnumerable<int> actors)
    {
        foreach (int actor in actors)
        {
            shown[actor] = null;
            foreach (var output in Board.Network.Machines[actor].Outputs.Where(output => output.IsShown))
            {
                outbox.Show(new ItemState(output.Item, ItemState.Unknown));
            }
        }

        var trains = fields[territory].Trains.Select(train => train with { State = ItemState.Unknown });
        Show(territory, fields[territory] with { Trains = [.. trains] });
    }

    /// <summary>While a train is being handed over, two fields show it. The one that drives it knows better.</summary>
    public void Show(Territory territory, FieldView view)
    {
        fields[territory] = view;
        var trains = fields
            .Values.SelectMany(field => field.Trains)
            .OrderBy(train => train.State is TrainView.Waiting or ItemState.Unknown)
            .DistinctBy(train => train.Name)
            .OrderBy(train => train.Name, StringComparer.Ordinal);
        outbox.Show(new FieldView([.. trains], [.. fields.Values.SelectMany(field => field.Incidents)]));
    }

    private void Take(ActorNews news)
    {
        // News is repeated until its sender hears that it has been seen.
        var before = shown[news.Actor];
        if (news.Equals(before))
        {
            return;
        }

        shown[news.Actor] = news;
        var machine = Board.Network.Machines[news.Actor];
        byte[] outputs = news.Outputs.ToByteArray();
        outputs.AsSpan().Replace(OutputGate.Unknown, Telemetry.Safe);
        var effects = default(Effects) with { State = news.State.ToByteArray(), Outputs = outputs };
        if (before is null || !news.Notes.Equals(before.Notes))
        {
            string[] notes =
            [
                .. machine.Dockets.Select(docket => news.Notes.ElementAtOrDefault(docket.Index) ?? string.Empty),
            ];
            effects = effects with { Notes = notes };
            outbox.Show(ActorNotes.Of(machine, notes));
        }

        Board.Update(news.Actor, effects);
        for (int index = 0; index < machine.Outputs.Count; index++)
        {
            if (machine.Outputs[index].IsShown && news.Outputs[index] != before?.Outputs[index])
            {
                outbox.Show(OutputGate.StateOf(machine.Outputs[index], news.Outputs[index]));
            }
        }
    }
}
