using System.Text.RegularExpressions;
using Tappet.Layout.Text;

namespace Tappet.Layout.Commands;

/// <summary>Which comments may follow free text that has no quotes round it. Any may follow anything else.</summary>
internal enum CommentsAfterText
{
    /// <summary>For a command that is sent by itself, as to the API.</summary>
    None,

    /// <summary>Those with two spaces or a tab before them. It is for the prompt, which works a live railway.</summary>
    SetApart,

    /// <summary>Also those with one space on each side of the #, as scenarios have.</summary>
    Spaced,
}

/// <summary>
/// Tells a # that starts a comment from one that is part of free text. To cut "Gang #1" and "Gang #2" short would let
/// each lift the other's block, so a # that may well be part of a name is either kept or refused.
/// </summary>
internal sealed partial class CommentFinder(FormMatcher matcher, string line, CommentsAfterText allowed)
{
    private static readonly string[] BeforeFreeText = ["by", "because", "to", "for"];

    /// <param name="before">The words of the command so far.</param>
    /// <param name="at">The index of the # in the line.</param>
    public bool StartsComment(List<Word> before, int at)
    {
        if (before.Count == 0)
        {
            return true;
        }

        var hash = new Hash(line, at, Gap: line[(before[^1].End - 1)..at]);
        if (matcher.Match(before) is not { } match)
        {
            // The command is not whole yet, so more of it must follow.
            return allowed != CommentsAfterText.None && hash.IsSetApart && !hash.TouchesNext;
        }

        if (FreeTextAtEnd(match, before, at) is { } text)
        {
            bool isReference = allowed == CommentsAfterText.Spaced && !before[0].Is(Verbs.Request);
            return (isReference && IsRemarkAfterReference(text, hash)) || EndsText(text, hash);
        }

        // In "because water from west #2 tank", what looked like a closing clause is more of the text.
        return !(match.From is not null && match.Blanks is [.., { IsFreeText: true }] && hash.TouchesDigit);
    }

    /// <summary>A short label, such as 1, 4B or A, with nothing after it but a reason.</summary>
    [GeneratedRegex(
        @"^([^\s\d]*\d\S*|\p{L})(\s+because\b.*)?$",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking
    )]
    private static partial Regex Label { get; }

    /// <summary>It begins with a digit, or is one word with a capital, or goes on to a reason.</summary>
    [GeneratedRegex(@"^\d|^\p{Lu}\S*$|\s(?i:because)\s")]
    private static partial Regex RestOfHolder { get; }

    private static bool CouldContinue(Blank text, Hash hash) =>
        text.Filling switch
        {
            Filling.Holder => Label.IsMatch(hash.Rest) || (!hash.IsSetApart && RestOfHolder.IsMatch(hash.Rest)),
            Filling.Reason => !hash.IsSetApart && (Label.IsMatch(hash.Rest) || hash.Rest is [>= '0' and <= '9', ..]),
            _ => !hash.IsSetApart && Label.IsMatch(hash.Rest),
        };

    /// <summary>
    /// Scenarios may have "move train T1 #draw up". A line that ends with a train or a number only refers to it, so
    /// nothing that is stored is cut short.
    /// </summary>
    private static bool IsRemarkAfterReference(Blank text, Hash hash)
    {
        bool isWords = hash is { Gap.Length: > 0, TouchesNext: true, TouchesDigit: false } && !Label.IsMatch(hash.Rest);
        return isWords
            && !hash.Rest.Contains('#')
            && (text.Filling == Filling.Train || (text.Filling == Filling.Number && hash.Rest.Contains(' ')));
    }

    /// <summary>The free text that the # would go on with, or begin.</summary>
    private Blank? FreeTextAtEnd(FormMatch match, List<Word> before, int at)
    {
        if (BeforeFreeText.Any(before[^1].Is))
        {
            var hash = new Word("#", at + 1);
            if (matcher.Match([.. before, hash])?.BlankWith(hash) is { IsFreeText: true } begun)
            {
                return begun;
            }
        }

        return match.BlankWith(before[^1]) is { IsFreeText: true } text ? text : null;
    }

    private bool EndsText(Blank text, Hash hash)
    {
        if (text.IsQuoted && !hash.TouchesNext)
        {
            return true;
        }

        if (allowed == CommentsAfterText.None)
        {
            return false;
        }

        if (!hash.IsSetApart && (hash.TouchesNext || hash.Gap.Length == 0 || allowed == CommentsAfterText.SetApart))
        {
            return false;
        }

        if (hash.TouchesNext)
        {
            return !hash.TouchesDigit && !Label.IsMatch(hash.Rest);
        }

        if (!CouldContinue(text, hash))
        {
            return true;
        }

        // Nothing is told apart by its reason, so a comment that is kept in one does no harm.
        if (text.Filling == Filling.Reason)
        {
            return false;
        }

        throw new NotUnderstoodException(
            hash.At + 1,
            $"this # could start a comment, or be part of the name that begins {Spelling.Quote(text.Whole.Text)}",
            "Put the whole name in quotes. A comment may follow them."
        );
    }

    /// <summary>A # and what is on each side of it.</summary>
    /// <param name="Gap">The white space before it.</param>
    private sealed record Hash(string Line, int At, string Gap)
    {
        public string Rest { get; } = Line[(At + 1)..].Trim();

        public bool IsSetApart => Gap.Length > 1 || Gap == "\t";

        public bool TouchesNext => At + 1 < Line.Length && !Spelling.IsSpace(Line[At + 1]);

        public bool TouchesDigit => TouchesNext && char.IsDigit(Line[At + 1]);
    }
}
