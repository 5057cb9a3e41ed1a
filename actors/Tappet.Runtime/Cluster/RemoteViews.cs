using Tappet.Field;

namespace Tappet.Runtime;

/// <summary>
/// Shows the rest of the railway beside this node's own part. It is for people, and nothing is decided from it.
/// </summary>
internal sealed class RemoteViews(Division division, Indications indications)
{
    private readonly Dictionary<string, Item> tracks = division.Interlocking.Scheme.Tracks.ToDictionary(
        track => track.Id.Path,
        track => track.Id
    );
    private readonly Dictionary<Territory, FieldView> fields = division.Territories.ToDictionary(
        territory => territory,
        _ => new FieldView([], [])
    );

    public Board Board { get; } = new(division.Interlocking.Network);

    public void Take(Territory territory, Packet packet)
    {
        foreach (var news in packet.Actors)
        {
            byte[] known = [.. news.Outputs.Select(value => value == OutputGate.Unknown ? Telemetry.Safe : value)];
            var machine = Board.Network.Machines[news.Actor];
            string[] notes =
            [
                .. machine.Dockets.Select(docket => news.Notes.ElementAtOrDefault(docket.Index) ?? string.Empty),
            ];
            Board.Update(
                news.Actor,
                default(Effects) with
                {
                    State = news.State.ToByteArray(),
                    Outputs = known,
                    Notes = notes,
                }
            );
            indications.Show(ActorNotes.Of(machine, notes));
            Show(news.Actor, news.Outputs.Span);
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
            Show(actor, []);
        }

        Show(
            territory,
            fields[territory] with
            {
                Trains = [.. fields[territory].Trains.Select(train => train with { State = ItemState.Unknown })],
            }
        );
    }

    /// <summary>While a train is being handed over, two fields show it. The one that drives it knows better.</summary>
    public void Show(Territory territory, FieldView view)
    {
        fields[territory] = view;
        var trains = fields
            .Values.SelectMany(field => field.Trains)
            .OrderBy(train => train.State is TrainView.Waiting or ItemState.Unknown)
            .DistinctBy(train => train.Name);
        indications.Show(
            new FieldView(
                [.. trains.OrderBy(train => train.Name, StringComparer.Ordinal)],
                [.. fields.Values.SelectMany(field => field.Incidents)]
            )
        );
    }

    private void Show(int actor, ReadOnlySpan<byte> values)
    {
        foreach (var (index, output) in Board.Network.Machines[actor].Outputs.Index().Where(each => each.Item.IsShown))
        {
            indications.Show(
                new ItemState(
                    output.Item,
                    values.IsEmpty || values[index] == OutputGate.Unknown
                        ? ItemState.Unknown
                        : output.Value.Values[values[index]]
                )
            );
        }
    }
}
