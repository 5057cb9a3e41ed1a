using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>
/// The forms of <c>include</c>. All are required and local: a railway with a piece left out could be proved safe.
/// </summary>
internal static class IncludeDirective
{
    private const string Example = "Write include \"file.conf\".";

    public static bool Starts(Lexeme token) =>
        token.Kind == TokenKind.Word && token.Span.EqualsValueIgnoreCase("include");

    /// <summary>The file that the directive names, or null if it is faulty and has been reported.</summary>
    public static string? FileName(List<Lexeme> words, Faults faults)
    {
        if (words.Any(word => word.IsFaulty))
        {
            return null;
        }

        var place = words[0].Place;
        // Each quoted string is shown as "*", so that only the words round it are compared.
        var outline = words.Skip(1).Select(word => word.Kind == TokenKind.Word ? word.Text : "*");
        var form = Spelling.Key(string.Concat(outline));
        if (form.Contains("url(", StringComparison.Ordinal) || form.Contains("classpath(", StringComparison.Ordinal))
        {
            faults.Add(place, "only files can be included, not url(...) or classpath(...)", Example);
            return null;
        }

        if (form is not ("*" or "file(*)" or "required(*)" or "required(file(*))"))
        {
            faults.Add(place, "include needs one file name in double quotes", Example);
            return null;
        }

        var name = Strings.Value(words.First(word => word.Kind != TokenKind.Word), faults);
        if (name.Contains("://", StringComparison.Ordinal))
        {
            faults.Add(place, "only files can be included, not URLs", Example);
            return null;
        }

        if (string.IsNullOrWhiteSpace(name) || name.Any(char.IsControl))
        {
            faults.Add(
                place,
                $"{Spelling.Quote(name)} is not a file name",
                "Write include \"folder/file.conf\", with forward slashes."
            );
            return null;
        }

        return name;
    }
}
