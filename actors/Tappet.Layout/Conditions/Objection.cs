using Tappet.Layout.Loading;

namespace Tappet.Layout.Conditions;

/// <summary>Why an item that exists may not be named in some place.</summary>
internal sealed record Objection(string Message, string Suggestion)
{
    /// <summary>
    /// Word of another frame's lever may be out of date, so two levers that locked each other that way could both be
    /// pulled.
    /// </summary>
    public static Objection? ToHearsay(LeverDuties levers, Item locked, Item named)
    {
        var own = levers.FrameOf(locked);
        var other = levers.FrameOf(named);
        if (other is null || other == own)
        {
            return null;
        }

        return new Objection(
            $"{named} is in {other}, and its position is only hearsay in {own}",
            "Locking works within one frame. Between frames, use a key or \"accepted-by\"."
        );
    }
}
