namespace Tappet.Formats.Importing.Fitting;

/// <summary>Cuts the trackwork at the file's detectors, and finds its buffers and its named sections.</summary>
internal sealed class TrainDetection
{
    /// <summary>How far from a junction an assumed joint is put, in metres.</summary>
    private const double Clearance = 50;

    private readonly Survey survey;
    private readonly Trackwork trackwork;
    private readonly Dictionary<string, (Joint Joint, string Rail)> joints = [];
    private readonly Dictionary<string, (Stretch Stretch, bool IsFar)> ends = [];
    private readonly HashSet<(Stretch Stretch, bool IsFar)> buffers = [];

    public TrainDetection(Survey survey, Trackwork trackwork)
    {
        this.survey = survey;
        this.trackwork = trackwork;
        foreach (var detector in survey.Detectors.InOrderOf(each => each.Id))
        {
            var (stretch, position) = trackwork.Locate(detector.At);
            if (trackwork.Divide(stretch, position) is { } joint)
            {
                joint.Detectors.Add(detector.Id);
                joints[detector.Id] = (joint, detector.At.Rail);
            }
            else
            {
                PutAtEnd(detector);
            }
        }

        survey.Borders.ForEach(border => PutAtEnd(border));
        foreach (var buffer in survey.Buffers.Where(PutAtEnd))
        {
            buffers.Add(ends[buffer.Id]);
        }

        NameSections();
    }

    public bool IsBuffer(Port port) => buffers.Contains((port.Piece.Stretch, port.IsFar));

    /// <summary>The dead end at which a buffer, border or detector stands.</summary>
    public Port? EndOf(string id) => ends.TryGetValue(id, out var end) ? end.Stretch.Port(end.IsFar) : null;

    public Joint? JointOf(string detector) => joints.GetValueOrDefault(detector).Joint;

    /// <summary>Turns a direction along a detector's rail into one along its stretch.</summary>
    public bool TowardsFar(string detector, bool towardsFar) => trackwork.TowardsFar(joints[detector].Rail, towardsFar);

    /// <summary>
    /// With no detection in the file, gives each junction a track of its own. Signals have their joints by now.
    /// </summary>
    public void AssumeWhereMissing()
    {
        if (survey.Detectors.Count > 0)
        {
            return;
        }

        survey.Notes.Assumed(
            "The file has no train detection, so tracks end at each signal and on every side of each junction"
        );
        foreach (var stretch in trackwork.Stretches)
        {
            foreach (var port in Enumerable.Range(0, 2).Select(end => stretch.Port(isFar: end == 1)))
            {
                var hasRoom = port.OtherEnd.Joint is null || port.Piece.Length > 2 * Clearance;
                if (trackwork.JunctionAt(port) is not null && hasRoom)
                {
                    var distance = Math.Min(Clearance, port.Piece.Length / 2);
                    stretch.Cut(port.Piece, port.IsFar ? stretch.Length - distance : distance);
                }
            }
        }
    }

    private bool PutAtEnd(Mark mark)
    {
        var (stretch, position) = trackwork.Locate(mark.At);
        var isFar = position > stretch.Length / 2;
        var dead = new[] { stretch.Port(isFar), stretch.Port(!isFar) }
            .Where(port => trackwork.IsDeadEnd(port) && position >= port.Piece.From && position <= port.Piece.To)
            .ToList();
        if (dead is not [var end, ..])
        {
            survey.Notes.Dropped("Buffer stops and borders that are not at the end of a line", mark.Id);
            return false;
        }

        ends[mark.Id] = (stretch, end.IsFar);
        return true;
    }

    private void NameSections()
    {
        foreach (var piece in trackwork.Pieces)
        {
            piece.Section = piece.Stretch.RailAt(piece.Middle).Section;
        }

        var marksAt = ends.ToLookup(each => EndOf(each.Key), each => each.Key);
        Enclosure Enclose(List<Piece> pieces)
        {
            var ports = pieces.SelectMany(piece => piece.Ports).ToList();
            var marks = ports.SelectMany(port => port.Joint?.Detectors ?? marksAt[port]);
            return new(pieces, [.. ports.Select(port => port.Joint).OfType<Joint>()], [.. marks]);
        }

        var zones = trackwork.Zones().ConvertAll(Enclose);
        var zonesAt = zones
            .SelectMany(zone => zone.Marks.Select(mark => (mark, zone)))
            .ToLookup(each => each.mark, each => each.zone);
        var mostLimitsFirst = survey
            .Sections.Where(each => each.Limits.Count > 0)
            .InOrderOf(each => each.Id)
            .OrderByDescending(each => each.Limits.Count);
        foreach (var section in mostLimitsFirst)
        {
            NameSection(section, zonesAt);
        }

        var found = trackwork.Pieces.Select(piece => piece.Section).ToHashSet();
        foreach (var section in survey.Sections.Where(each => !found.Contains(each.Id)))
        {
            survey.Notes.Dropped("Sections whose limits enclose no track", section.Name);
        }
    }

    private void NameSection(SurveyedSection section, ILookup<string, Enclosure> zonesAt)
    {
        bool IsLimit(Joint joint) => joint.Detectors.Exists(section.Limits.Contains);
        var inside = section
            .Limits.Order(StringComparer.Ordinal)
            .SelectMany(limit => zonesAt[limit])
            .Distinct()
            .Where(zone => zone.Pieces[0].Section is null && zone.Joints.TrueForAll(IsLimit))
            .ToList();

        // The two lines of a diamond need not be joined in the file's topology, and then only their section says that
        // they meet.
        var chosen = inside.Find(zone => section.Limits.All(zone.Marks.Contains)) is { } exact
            ? [exact]
            : inside.FindAll(zone => zone.Marks.Count(section.Limits.Contains) > 1);
        foreach (var piece in chosen.SelectMany(zone => zone.Pieces))
        {
            piece.Section = section.Id;
        }

        trackwork.Ties.Add([.. chosen.Select(zone => (zone.Pieces[0].Stretch, zone.Pieces[0].Middle))]);
    }

    private sealed record Enclosure(List<Piece> Pieces, List<Joint> Joints, HashSet<string> Marks);
}
