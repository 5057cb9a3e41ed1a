using System.Globalization;

namespace Tappet.Layout.Text;

/// <summary>Times on the 24-hour clock.</summary>
internal static class TimesOfDay
{
    private static readonly string[] Formats = ["H:mm", "H:mm:ss"];

    public static bool TryRead(string text, out TimeOnly time, out string problem)
    {
        bool isRead = TimeOnly.TryParseExact(
            text.Trim(),
            Formats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out time
        );
        problem = isRead ? "" : $"{Spelling.Quote(text)} is not a time of day from 00:00 to 23:59:59";
        return isRead;
    }

    public static string Format(TimeOnly time) =>
        time.ToString(time.Second == 0 ? "HH:mm" : "HH:mm:ss", CultureInfo.InvariantCulture);
}
