using System.Text.RegularExpressions;

namespace Tappet.Formats.Importing;

/// <summary>
/// Puts S2 before S10. Everything imported is sorted, so that the order of a file's elements changes nothing.
/// </summary>
internal sealed partial class NaturalOrder : IComparer<string>
{
    public static NaturalOrder Instance { get; } = new();

    public int Compare(string? x, string? y)
    {
        var order = string.CompareOrdinal(Padded(x), Padded(y));
        return order != 0 ? order : string.CompareOrdinal(x, y);
    }

    private static string Padded(string? text) => Digits().Replace(text ?? "", number => number.Value.PadLeft(12, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}

internal static class NaturalOrdering
{
    public static IOrderedEnumerable<T> InOrderOf<T>(this IEnumerable<T> items, Func<T, string> name) =>
        items.OrderBy(name, NaturalOrder.Instance);
}
