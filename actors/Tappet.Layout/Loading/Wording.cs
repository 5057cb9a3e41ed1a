using System.Globalization;

namespace Tappet.Layout.Loading;

/// <summary>How listings and faults write values.</summary>
internal static class Wording
{
    public static string Kilometrage(double metres) =>
        string.Create(CultureInfo.InvariantCulture, $"{metres / 1000:0.000}km");

    public static string Length(double metres) => string.Create(CultureInfo.InvariantCulture, $"{metres:0.#}m");

    public static string Stretch(double from, double to) => $"{Kilometrage(from)} to {Kilometrage(to)}";

    /// <summary>" at 1.250km", or nothing where no position is given.</summary>
    public static string At(double? metres) => metres is { } known ? $" at {Kilometrage(known)}" : "";

    public static string Names(IEnumerable<Item> items) => string.Join(", ", items.Select(item => item.Name));

    public static string Settings(IEnumerable<PointsSetting> settings) =>
        string.Join(", ", settings.Select(each => $"{each.Points.Name} {each.Lie.Word()}"));

    public static string Word(this Side side) => side == Side.Up ? "up" : "down";

    /// <summary>Joins the labelled parts that have anything to say.</summary>
    public static string Clauses(params (string Label, string? Text)[] parts)
    {
        var said = parts.Where(part => !string.IsNullOrEmpty(part.Text));
        return string.Join("; ", said.Select(part => $"{part.Label} {part.Text}".Trim()));
    }
}
