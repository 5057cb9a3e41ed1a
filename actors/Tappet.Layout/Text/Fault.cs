namespace Tappet.Layout.Text;

/// <summary>One thing wrong with the user's input.</summary>
/// <param name="Place">Where to look.</param>
/// <param name="Message">What is wrong, as a lower-case clause.</param>
/// <param name="Suggestion">What to do about it, as a whole sentence.</param>
internal sealed record Fault(Place Place, string Message, string? Suggestion = null)
{
    public override string ToString()
    {
        var sentence = Message is [.., '.' or '?'] ? Message : Message + ".";
        return string.IsNullOrEmpty(Suggestion) ? $"{Place}: {sentence}" : $"{Place}: {sentence} {Suggestion}";
    }
}
