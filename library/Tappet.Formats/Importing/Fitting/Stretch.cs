namespace Tappet.Formats.Importing.Fitting;

/// <summary>
/// Rails joined end to end, from one junction or dead end to the next. Positions are in metres from its near end.
/// </summary>
internal sealed class Stretch
{
    /// <summary>Things this close are at the same place.</summary>
    public const double Tolerance = 0.5;

    public Stretch(IReadOnlyList<Laid> rails)
    {
        Rails = rails;
        Length = rails[^1].Offset + rails[^1].Rail.Length;
        Pieces = [new Piece(this, 0, Length)];
    }

    public IReadOnlyList<Laid> Rails { get; }

    public double Length { get; }

    /// <summary>In order, with a joint between each and the next.</summary>
    public List<Piece> Pieces { get; }

    public IEnumerable<Joint> Joints => Pieces.Select(piece => piece.Far).OfType<Joint>();

    public RailEnd End(bool isFar) =>
        isFar ? new(Rails[^1].Rail.Id, !Rails[^1].IsReversed) : new(Rails[0].Rail.Id, Rails[0].IsReversed);

    public Port Port(bool isFar) => new(isFar ? Pieces[^1] : Pieces[0], isFar);

    public Piece PieceAt(double position) => Pieces.Find(piece => position <= piece.To) ?? Pieces[^1];

    public Rail RailAt(double position) => Rails.Last(laid => laid.Offset <= position).Rail;

    public Joint? JointAt(double position) =>
        Joints.FirstOrDefault(joint => Math.Abs(joint.Position - position) < Tolerance);

    public Joint Cut(Piece piece, double position)
    {
        var rest = new Piece(this, position, piece.To) { Section = piece.Section, Far = piece.Far };
        rest.Far?.Before = rest;
        piece.To = position;
        Pieces.Insert(Pieces.IndexOf(piece) + 1, rest);
        var joint = new Joint(position) { Before = piece, After = rest };
        piece.Far = joint;
        rest.Near = joint;
        return joint;
    }
}

/// <summary>Where a rail lies in a stretch.</summary>
internal sealed record Laid(Rail Rail, double Offset, bool IsReversed);

/// <summary>The part of a stretch that is in one track.</summary>
internal sealed class Piece(Stretch stretch, double from, double to)
{
    public Stretch Stretch { get; } = stretch;

    public double From { get; } = from;

    public double To { get; set; } = to;

    public double Length => To - From;

    public double Middle => (From + To) / 2;

    public Joint? Near { get; set; }

    public Joint? Far { get; set; }

    /// <summary>The id of the file's section that it is in, if the file has such things.</summary>
    public string? Section { get; set; }

    /// <summary>Its far end is on the down side of its track.</summary>
    public bool RunsDown { get; set; }

    public Port[] Ports => [new(this, IsFar: false), new(this, IsFar: true)];
}

/// <summary>Where two tracks meet.</summary>
internal sealed class Joint(double position)
{
    public double Position { get; } = position;

    public required Piece Before { get; set; }

    public required Piece After { get; init; }

    /// <summary>The file's detectors here. Without any, the joint is assumed.</summary>
    public List<string> Detectors { get; } = [];

    /// <summary>The port by which a train that runs this way comes up to it.</summary>
    public Port Approach(bool towardsFar) => towardsFar ? new(Before, IsFar: true) : new(After, IsFar: false);
}

/// <summary>One end of a piece.</summary>
internal readonly record struct Port(Piece Piece, bool IsFar)
{
    public Joint? Joint => IsFar ? Piece.Far : Piece.Near;

    /// <summary>The port on the other side of its joint.</summary>
    public Port? Across => Joint?.Approach(!IsFar);

    public Port OtherEnd => this with { IsFar = !IsFar };

    public Side Side => IsFar == Piece.RunsDown ? Side.Down : Side.Up;
}
