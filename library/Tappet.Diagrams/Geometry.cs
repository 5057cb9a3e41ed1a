namespace Tappet.Diagrams;

internal readonly record struct Point(double X, double Y)
{
    public double DistanceTo(Point other) => double.Hypot(X - other.X, Y - other.Y);
}

internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public Point Centre => new(Left + (Width / 2), Top + (Height / 2));

    public static Box Around(IReadOnlyCollection<Box> boxes)
    {
        var left = boxes.Min(box => box.Left);
        var top = boxes.Min(box => box.Top);
        return new(left, top, boxes.Max(box => box.Right) - left, boxes.Max(box => box.Bottom) - top);
    }

    public Box Grown(double across, double down) =>
        new(Left - across, Top - down, Width + (2 * across), Height + (2 * down));

    public bool Overlaps(Box other) =>
        Left < other.Right && other.Left < Right && Top < other.Bottom && other.Top < Bottom;
}

/// <summary>A straight line, from left to right.</summary>
internal readonly record struct Segment(Point From, Point To)
{
    public double Length => From.DistanceTo(To);

    public bool IsLevel => From.Y == To.Y;

    public Box Bounds => new(From.X, Math.Min(From.Y, To.Y), To.X - From.X, Math.Abs(To.Y - From.Y));

    public Point At(double fraction) =>
        new(From.X + ((To.X - From.X) * fraction), From.Y + ((To.Y - From.Y) * fraction));

    public double DistanceTo(Point point)
    {
        double along = ((point.X - From.X) * (To.X - From.X)) + ((point.Y - From.Y) * (To.Y - From.Y));
        return At(Length == 0 ? 0 : Math.Clamp(along / (Length * Length), 0, 1)).DistanceTo(point);
    }

    /// <summary>The fraction of its length at which it crosses another, if it does.</summary>
    public double? Crossing(Segment other)
    {
        var dx = To.X - From.X;
        var dy = To.Y - From.Y;
        var otherDx = other.To.X - other.From.X;
        var otherDy = other.To.Y - other.From.Y;
        var apartX = other.From.X - From.X;
        var apartY = other.From.Y - From.Y;
        var turn = (dx * otherDy) - (dy * otherDx);
        var here = ((apartX * otherDy) - (apartY * otherDx)) / turn;
        var there = ((apartX * dy) - (apartY * dx)) / turn;
        return here is >= 0 and <= 1 && there is >= 0 and <= 1 ? here : null;
    }

    public bool Enters(Box box)
    {
        if (To.X <= box.Left || From.X >= box.Right)
        {
            return false;
        }

        double width = Math.Max(To.X - From.X, 1e-9);
        var one = At(Math.Max(0, (box.Left - From.X) / width)).Y;
        var other = At(Math.Min(1, (box.Right - From.X) / width)).Y;
        return Math.Max(one, other) > box.Top && Math.Min(one, other) < box.Bottom;
    }
}
