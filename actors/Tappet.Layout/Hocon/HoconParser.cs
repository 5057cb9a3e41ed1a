using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>
/// Parses one file whose brackets pair up. It descends by hand because parser combinators stop at the first
/// fault; this resumes at the next field.
/// </summary>
internal sealed class HoconParser(
    List<Lexeme> tokens,
    Nesting includedAt,
    SourceLoader loader,
    Faults faults,
    SyntaxDamage damage
)
{
    private int next;

    private Lexeme Current => tokens[next];

    private bool AtEndOfBlock => Current.Closes || Current.Kind == TokenKind.End;

    private bool AtEndOfEntry => AtEndOfBlock || Current.Kind is TokenKind.Newline or TokenKind.Comma;

    public List<FieldSyntax> ParseFile()
    {
        var fields = new List<FieldSyntax>();
        SkipNewlines();
        if (Current.Kind == TokenKind.OpenBrace)
        {
            fields = ParseObject(includedAt).Fields;
            SkipNewlines();
            if (!AtEndOfBlock)
            {
                faults.Add(
                    Current.Place,
                    "there is more after the \"}\" that ends the file's outer object",
                    "Move it inside, or remove the outer braces."
                );
            }
        }

        ParseEntries(() => ParseField(fields, includedAt));
        return fields;
    }

    private ObjectSyntax ParseObject(Nesting nesting)
    {
        var result = new ObjectSyntax(Current.Place, []);
        ParseBlock(nesting, () => ParseField(result.Fields, nesting));
        return result;
    }

    private ListSyntax ParseList(Nesting nesting)
    {
        var result = new ListSyntax(Current.Place, []);
        var inside = nesting.InList();
        const string Advice = "Put the text in double quotes, or put { } around fields in a list.";
        ParseBlock(nesting, () => result.Items.Add(ParseValue(inside, Advice)));
        return result;
    }

    private void ParseBlock(Nesting nesting, Action parseEntry)
    {
        var opener = Take();
        HoconLimits.CheckNesting(nesting.Depth, opener.Place);
        ParseEntries(parseEntry);
        Take();
    }

    private void ParseEntries(Action parseEntry)
    {
        var commaAllowed = false;
        for (SkipNewlines(); !AtEndOfBlock; SkipNewlines())
        {
            if (Current.Kind != TokenKind.Comma)
            {
                parseEntry();
                commaAllowed = true;
                continue;
            }

            var comma = Take();
            if (!commaAllowed)
            {
                faults.Add(comma.Place, "there is nothing before this comma", "Remove it.");
            }

            commaAllowed = false;
        }
    }

    private void ParseField(List<FieldSyntax> fields, Nesting nesting)
    {
        if (!Current.IsText)
        {
            faults.Add(
                Current.Place,
                $"expected a key but found {Spelling.Quote(Current.Text)}",
                "Write each field as key = value."
            );
            SkipEntry();
            return;
        }

        var words = TakeText();
        if (IncludeDirective.Starts(words[0]) && !StartsValue(Current))
        {
            ParseInclude(words, fields, nesting);
            return;
        }

        if (Strings.Path(words, faults) is not { } path)
        {
            words.ForEach(damage.Skip);
            SkipEntry();
            return;
        }

        var inner = path.Aggregate(nesting, (outer, key) => outer.Under(key));
        HoconLimits.CheckNesting(inner.Depth - 1, path[^1].Place);
        var field = new FieldSyntax(path[^1], ParseAssignment(path[^1], inner));
        for (var i = path.Count - 2; i >= 0; i--)
        {
            field = new FieldSyntax(path[i], new ObjectSyntax(field.Key.Place, [field]));
        }

        fields.Add(field);
    }

    private void ParseInclude(List<Lexeme> words, List<FieldSyntax> fields, Nesting nesting)
    {
        if (IncludeDirective.FileName(words, faults) is { } name)
        {
            fields.AddRange(loader.Include(name, words[0].Place, nesting));
        }
        else
        {
            damage.LoseText();
        }

        RefuseRestOfEntry("Give each include a line of its own.");
    }

    private Syntax ParseAssignment(Key key, Nesting nesting)
    {
        if (StartsValue(tokens[PastNewlines()]))
        {
            SkipNewlines();
        }

        if (Current.Kind == TokenKind.Append)
        {
            faults.Add(
                Current.Place,
                "\"+=\" is not supported",
                "Write the whole list in one place, or join lists under a new key: all = ${first} [more]."
            );
            return SkipEntry();
        }

        if (!StartsValue(Current))
        {
            faults.Add(
                key.Place,
                $"expected \"=\" or \"{{\" after {Spelling.Quote(key.Name)}",
                "Write each field as key = value, and quote a value that contains commas."
            );
            return SkipEntry();
        }

        if (Current.Kind == TokenKind.Separator)
        {
            var separator = Take();
            if (Current.Kind == TokenKind.Newline && !FieldIsAt(PastNewlines()))
            {
                SkipNewlines();
            }

            if (AtEndOfEntry)
            {
                faults.Add(
                    separator.Place,
                    $"{Spelling.Quote(key.Name)} has no value",
                    "Write one, or \"\" for empty text."
                );
                return new FaultySyntax(separator.Place);
            }
        }

        return ParseValue(nesting, "Put the text in double quotes, or a comma or new line between fields.");
    }

    private static bool StartsValue(Lexeme token) =>
        token.Kind is TokenKind.Separator or TokenKind.Append or TokenKind.OpenBrace;

    /// <summary>A value may start on the line after its "=", but the next field must not be mistaken for it.</summary>
    private bool FieldIsAt(int index)
    {
        if (!tokens[index].IsText)
        {
            return false;
        }

        var afterKey = tokens.FindIndex(index, token => !token.IsText);
        return IncludeDirective.Starts(tokens[index]) || StartsValue(tokens[afterKey]);
    }

    private Syntax ParseValue(Nesting nesting, string advice)
    {
        var place = Current.Place;
        var parts = new List<(string Gap, Syntax Value)>();
        while (Current.IsText || Current.Opens || Current.Kind == TokenKind.OpenSubstitution)
        {
            var gap = parts.Count == 0 ? "" : Current.GapAfter(tokens[next - 1]);
            parts.Add((gap, ParsePart(nesting)));
        }

        if (RefuseRestOfEntry(advice))
        {
            return new FaultySyntax(place);
        }

        return parts is [var only] ? only.Value : new ConcatenationSyntax(place, parts);
    }

    private Syntax ParsePart(Nesting nesting) =>
        Current switch
        {
            { Kind: TokenKind.OpenBrace } => ParseObject(nesting),
            { Kind: TokenKind.OpenBracket } => ParseList(nesting),
            { Kind: TokenKind.OpenSubstitution } => ParseSubstitution(),
            { IsFaulty: true } => new FaultySyntax(Take().Place),
            _ => Literal(Take()),
        };

    private TextSyntax Literal(Lexeme token) => new(token.Place, Strings.Value(token, faults), TextOrigin.Of(token));

    private Syntax ParseSubstitution()
    {
        var opener = Take();
        var words = TakeText();
        if (Current.Kind != TokenKind.CloseSubstitution)
        {
            faults.Add(opener.Place, "this substitution is not closed", "End it with \"}\".");
            return new FaultySyntax(opener.Place);
        }

        Take();
        if (words.Count == 0)
        {
            faults.Add(opener.Place, "this substitution is empty", "Name a key, as in ${defaults}.");
            return new FaultySyntax(opener.Place);
        }

        return Strings.Path(words, faults) is { } path
            ? new SubstitutionSyntax(opener.Place, path, Optional: opener.Text.EndsWith('?'), includedAt.Path ?? [])
            : new FaultySyntax(opener.Place);
    }

    private bool RefuseRestOfEntry(string advice)
    {
        if (AtEndOfEntry)
        {
            return false;
        }

        faults.Add(Current.Place, $"unexpected {Spelling.Quote(Current.Text)}", advice);
        SkipEntry();
        return true;
    }

    private FaultySyntax SkipEntry()
    {
        // The token before may be a key that has run on from the last value.
        var skipped = new FaultySyntax(Current.Place);
        damage.Skip(tokens[Math.Max(next - 1, 0)]);
        for (var depth = 0; depth > 0 || !AtEndOfEntry; next++)
        {
            damage.Skip(Current);
            if (Current.Opens)
            {
                depth++;
            }
            else if (Current.Closes)
            {
                depth--;
            }
        }

        return skipped;
    }

    private Lexeme Take() => tokens[next++];

    private List<Lexeme> TakeText()
    {
        var words = new List<Lexeme>();
        while (Current.IsText)
        {
            words.Add(Take());
        }

        return words;
    }

    private int PastNewlines() => tokens.FindIndex(next, token => token.Kind != TokenKind.Newline);

    private void SkipNewlines() => next = PastNewlines();
}
