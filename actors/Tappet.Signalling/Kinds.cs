namespace Tappet.Signalling;

/// <summary>The words for each <see cref="Item.Kind"/>, as commands, data and journals spell them.</summary>
internal static class Kinds
{
    public const string Alarm = "alarm";
    public const string Area = "area";
    public const string Authority = "authority";
    public const string Blocking = "blocking";
    public const string Bells = "bells";
    public const string Box = "box";
    public const string Button = "button";
    public const string Counter = "counter";
    public const string Crossing = "crossing";
    public const string Detector = "detector";
    public const string Envelope = "envelope";
    public const string Frame = "frame";
    public const string Hold = "hold";
    public const string Key = "key";
    public const string Lamp = "lamp";
    public const string Latch = "latch";
    public const string Lever = "lever";
    public const string Period = "period";
    public const string Points = "points";
    public const string Release = "release";
    public const string Route = "route";
    public const string Section = "section";
    public const string Signal = "signal";
    public const string Staff = "staff";
    public const string Switch = "switch";
    public const string Timer = "timer";
    public const string Track = "track";
    public const string Window = "window";
    public const string Worksite = "worksite";
}

/// <summary>The words for each <see cref="Order.Verb"/>.</summary>
internal static class Verbs
{
    public const string Reverse = "reverse";
    public const string Normal = "normal";
    public const string Set = "set";
    public const string Cancel = "cancel";
    public const string Call = "call";
    public const string Press = "press";
    public const string LetGo = "let go of";
    public const string Take = "take";
    public const string Restore = "restore";
    public const string Unlock = "unlock";
    public const string Lock = "lock";
    public const string Clip = "clip";
    public const string Unclip = "unclip";
    public const string BookOut = "book out";
    public const string BookIn = "book in";
    public const string Turn = "turn";
    public const string Wind = "wind";
    public const string Acknowledge = "acknowledge";
    public const string AuthoriseReset = "authorise reset of";
    public const string CancelReset = "cancel reset of";
    public const string Block = "block";
    public const string Unblock = "unblock";
    public const string Make = "make";
    public const string Split = "split";
    public const string Give = "give";
    public const string Return = "return";
    public const string Request = "request";
    public const string Add = "add";
    public const string Confirm = "confirm";
    public const string Issue = "issue";
    public const string GiveUp = "give up";
}
