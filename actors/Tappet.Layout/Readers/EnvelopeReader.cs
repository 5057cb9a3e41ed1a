using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

internal sealed class EnvelopeReader(List<ConfigObject> locations)
{
    private readonly List<Declaration> declared = Declaration.In(
        locations,
        "envelopes",
        Kinds.Envelope,
        "from",
        "to",
        "lines",
        "points"
    );

    public List<Envelope> Read(TrackPlan plan)
    {
        var tracksAt = plan.Tracks.ToLookup(track => track.Id.Location);
        List<Envelope> envelopes = [];
        foreach (var (id, data) in declared)
        {
            data.Require("points", "[10, 12]");
            var points = data.Items("points", Kinds.Points);
            var stretch = data.Stretch();
            var lines = ReadLines(data);
            if (stretch is not var (from, to) || lines is not [var one, var other])
            {
                continue;
            }

            var inStretch = tracksAt[id.Location]
                .Where(track => track.From < to && track.To > from && track.Line.Length > 0)
                .ToList();
            var onOne = TracksOn(one, inStretch, data, plan);
            var onOther = TracksOn(other, inStretch, data, plan);
            var envelope = new Envelope(id, from, to, onOne, onOther, points);
            envelopes.Add(envelope);
            data.List(
                id,
                Wording.Clauses(
                    ("", Wording.Stretch(from, to)),
                    ($"{one.Text}:", Wording.Names(envelope.OneLine)),
                    ($"{other.Text}:", Wording.Names(envelope.OtherLine)),
                    ("points", Wording.Names(points))
                )
            );
        }

        return envelopes;
    }

    private static List<Item> TracksOn(HoconText line, List<Track> inStretch, ConfigObject data, TrackPlan plan)
    {
        var tracks = inStretch.FindAll(track => Spelling.Key(track.Line) == Spelling.Key(line.Text));
        if (tracks.Count == 0 && plan.IsWhole)
        {
            var place = inStretch.Count == 0 ? data.PlaceOf("from") : line.Place;
            var wanted = inStretch.Count == 0 ? "any line" : Spelling.Quote(line.Text);
            var hint = Spelling.DidYouMean(line.Text, inStretch.Select(track => track.Line))
                ?? "Correct the kilometrages, or give the tracks their \"line\".";
            data.Fault(place, $"{data.Location} has no track of {wanted} inside {data.Title}", hint);
        }

        return tracks.ConvertAll(track => track.Id);
    }

    private static IReadOnlyList<HoconText> ReadLines(ConfigObject data)
    {
        const string Example = "[\"Down Main\", \"Up Main\"]";
        data.Require("lines", Example);
        var lines = data.UnorderedTexts("lines");
        if (lines is [var one, var other] && Spelling.Key(one.Text) != Spelling.Key(other.Text))
        {
            return lines;
        }

        if (lines.Count > 0 && lines.Count == data.Values("lines").Count)
        {
            data.Fault(
                data.PlaceOf("lines"),
                $"{data.Title} must lie between two different lines",
                $"Name exactly two, as in lines = {Example}."
            );
        }

        return [];
    }
}
