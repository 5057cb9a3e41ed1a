using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>Bounds on the stack, memory and time that one reading can take. Passing one ends the reading.</summary>
internal static class HoconLimits
{
    /// <summary>
    /// Objects and lists inside each other, however they got there: braces, path keys, includes or substitutions.
    /// </summary>
    public const int MaxNesting = 64;

    public const int MaxIncludeDepth = 16;

    public const int MaxIncludes = 1000;

    /// <summary>Applies to all files together, and again to the text that substitutions make of them.</summary>
    public const int MaxCharacters = 16_000_000;

    /// <summary>Words, strings, punctuation marks and line ends in all files together.</summary>
    public const int MaxTokens = 2_000_000;

    /// <summary>Values waiting for each other, as in <c>a = ${b}, b = ${c}</c>.</summary>
    public const int MaxSubstitutionDepth = 128;

    /// <summary>Values made or copied while merging and substituting.</summary>
    public const int MaxValues = 1_000_000;

    public static void CheckNesting(int depth, Place place)
    {
        if (depth > MaxNesting)
        {
            throw new BadInputException(place, $"objects and lists are nested more than {MaxNesting} deep");
        }
    }
}
