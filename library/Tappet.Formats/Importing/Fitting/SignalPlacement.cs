using Tappet.Layout.Text;

namespace Tappet.Formats.Importing.Fitting;

/// <summary>A signal at the joint that it guards.</summary>
/// <param name="Source">Null for one that the file does not have.</param>
/// <param name="Setback">How far short of the joint it stands, in metres.</param>
internal sealed record PlacedSignal(
    string Name,
    string? Source,
    Joint Joint,
    bool FacesFar,
    double Setback,
    bool IsShunt = false
)
{
    public Port Port => Joint.Approach(FacesFar);
}

/// <summary>Gives each signal a joint, and each end of a published route a signal.</summary>
internal sealed class SignalPlacement
{
    /// <summary>How far past a detector a signal may stand and still be taken to guard it, in metres.</summary>
    private const double Overhang = 20;

    private readonly Survey survey;
    private readonly Trackwork trackwork;
    private readonly TrainDetection detection;
    private readonly Names names;
    private readonly Dictionary<(Joint Joint, bool FacesFar), PlacedSignal> posts = [];
    private readonly Dictionary<string, PlacedSignal> bySignal = [];
    private readonly Dictionary<string, (Stretch Stretch, bool IsFar)> atEnds = [];
    private readonly Dictionary<(Stretch Stretch, bool IsFar), PlacedSignal> starters = [];

    public SignalPlacement(Survey survey, Trackwork trackwork, TrainDetection detection)
    {
        this.survey = survey;
        this.trackwork = trackwork;
        this.detection = detection;
        names = new Names("signal", survey.Notes);
        var named = survey.Routes.SelectMany(route => new[] { route.Entry, route.Exit }).ToHashSet();
        bool IsNeeded(SurveyedSignal signal) =>
            survey.Routes.Count == 0 ? !signal.IsDoubtful : named.Contains(new(WaypointKind.Signal, signal.Id));

        // Of two signals on the way to one joint, the nearer guards it.
        var inOrder = survey
            .Signals.InOrderOf(each => each.Id)
            .OrderByDescending(IsNeeded)
            .ThenBy(each => Ahead(each)?.Distance ?? 0)
            .ToList();
        foreach (var signal in inOrder)
        {
            PlaceSignal(signal, IsNeeded(signal));
        }
    }

    public IEnumerable<PlacedSignal> All => posts.Values;

    public PlacedSignal? Of(string signal) => bySignal.GetValueOrDefault(signal);

    /// <summary>
    /// The signal at which a route starts. One is made up if there is none, and that may divide a track.
    /// </summary>
    public PlacedSignal EntryOf(SurveyedRoute route)
    {
        var (kind, id) = route.Entry;
        if (kind == WaypointKind.Detector && detection.JointOf(id) is { } joint)
        {
            return At(joint, detection.TowardsFar(id, route.StartsTowardsFar), id);
        }

        if (kind == WaypointKind.Signal || detection.EndOf(id) is not { } end)
        {
            return Of(id)
                ?? throw new BadInputException(
                    route.Place,
                    $"route {Spelling.Quote(route.Name)} starts at {Spelling.Quote(id)}, "
                        + "which has no track beyond it or is not at the end of one"
                );
        }

        // A train needs a track to stand on behind the signal, and the route needs one ahead of it.
        var place = (end.Piece.Stretch, end.IsFar);
        if (!starters.TryGetValue(place, out var starter))
        {
            var middle = end.Piece.Stretch.Cut(end.Piece, end.Piece.Middle);
            starter = At(middle, !end.IsFar, id);
            starters[place] = starter;
        }

        return starter;
    }

    /// <summary>The ports by which a train that has come to this waypoint would leave.</summary>
    public List<Port> PortsOf(Waypoint waypoint)
    {
        var (kind, id) = waypoint;
        return kind switch
        {
            WaypointKind.Signal when Of(id) is { } post => [post.Port],
            WaypointKind.Signal => atEnds.TryGetValue(id, out var end) ? [end.Stretch.Port(end.IsFar)] : [],
            WaypointKind.Detector when detection.JointOf(id) is { } joint =>
            [
                joint.Approach(towardsFar: true),
                joint.Approach(towardsFar: false),
            ],
            _ => detection.EndOf(id) is { } port ? [port] : [],
        };
    }

    /// <summary>The signal that faces a train at this joint, which is made up if there is none.</summary>
    public PlacedSignal At(Joint joint, bool facesFar, string name)
    {
        if (!posts.TryGetValue((joint, facesFar), out var post))
        {
            post = new(names.Take(name), null, joint, facesFar, 0);
            posts[(joint, facesFar)] = post;
            survey.Notes.Assumed(
                "Signals, where a route starts or ends without one. "
                    + "One for a buffer stop stands half way along the last track",
                post.Name
            );
        }

        return post;
    }

    private (Joint Joint, double Distance)? Ahead(SurveyedSignal signal)
    {
        var (stretch, position) = trackwork.Locate(signal.At);
        var sign = trackwork.TowardsFar(signal.At.Rail, signal.FacesFar) ? 1 : -1;
        var near = stretch
            .Joints.Select(joint => (Joint: joint, Distance: (joint.Position - position) * sign))
            .Where(each =>
                each.Distance >= -Overhang
                && each.Distance <= (each.Joint.Detectors.Count > 0 ? survey.SignalReach : Overhang)
            )
            .OrderBy(each => each.Distance < -Stretch.Tolerance)
            .ThenBy(each => Math.Abs(each.Distance))
            .ToList();
        return near.Count > 0 ? near[0] : null;
    }

    private void PlaceSignal(SurveyedSignal signal, bool isNeeded)
    {
        var (stretch, position) = trackwork.Locate(signal.At);
        var facesFar = trackwork.TowardsFar(signal.At.Rail, signal.FacesFar);
        Joint? joint = null;
        double setback = 0;
        if (Ahead(signal) is { } ahead && !posts.ContainsKey((ahead.Joint, facesFar)))
        {
            (joint, setback) = ahead;
        }

        if (joint is null && !isNeeded)
        {
            survey.Notes.Dropped(
                "Signals that guard no joint of their own, and at which no route starts or ends",
                signal.Name
            );
            return;
        }

        joint ??= trackwork.Divide(stretch, position);
        var behind = stretch.Port(!facesFar);
        var isInFarHalf = position > stretch.Length / 2;
        if (joint is null && isInFarHalf == behind.IsFar)
        {
            // It leads in from the very edge of the file, and a train needs a track to wait on.
            var room = Math.Min(Overhang, behind.Piece.Length / 2);
            joint = stretch.Cut(behind.Piece, facesFar ? room : stretch.Length - room);
        }

        if (joint is null)
        {
            atEnds[signal.Id] = (stretch, facesFar);
            survey.Notes.Dropped("Signals with no track beyond them", signal.Name);
        }
        else if (posts.TryGetValue((joint, facesFar), out var other))
        {
            bySignal[signal.Id] = other;
            survey.Notes.Changed("Signals at one place are one signal", $"{signal.Name} is {other.Name}");
        }
        else
        {
            var name = names.Take(signal.Name, signal.Id);
            var post = new PlacedSignal(name, signal.Source, joint, facesFar, setback, signal.IsShunt);
            posts[(joint, facesFar)] = post;
            bySignal[signal.Id] = post;
        }
    }
}
