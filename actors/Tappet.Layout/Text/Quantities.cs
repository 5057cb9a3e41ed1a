using System.Globalization;
using Superpower;
using Superpower.Parsers;

namespace Tappet.Layout.Text;

/// <summary>Durations, lengths and speeds. A unit is never guessed: 120 might be seconds or milliseconds.</summary>
internal static class Quantities
{
    private const int LongestText = 64;

    // No limit is this large in any unit, and below it decimal arithmetic cannot overflow.
    private const decimal LargestNumber = 1e12m;

    private static readonly Measure Duration = new(
        "duration",
        "120s or 4m59s",
        30m * TimeSpan.TicksPerDay,
        "30 days",
        Compound: true,
        [
            new(TimeSpan.TicksPerMillisecond, ["ms", "milli", "millis", "millisecond", "milliseconds"]),
            new(TimeSpan.TicksPerSecond, ["s", "sec", "secs", "second", "seconds"]),
            new(TimeSpan.TicksPerMinute, ["m", "min", "mins", "minute", "minutes"]),
            new(TimeSpan.TicksPerHour, ["h", "hr", "hrs", "hour", "hours"]),
            new(TimeSpan.TicksPerDay, ["d", "day", "days"]),
        ]
    );

    private static readonly Measure Length = new(
        "length",
        "600m or 1.1km",
        10_000_000m,
        "10000km",
        Compound: false,
        [
            new(0.001m, ["mm"]),
            new(0.01m, ["cm"]),
            new(1m, ["m", "metre", "metres", "meter", "meters"]),
            new(1000m, ["km", "kilometre", "kilometres", "kilometer", "kilometers"]),
        ]
    );

    // Sizes are in km/h, in which all three units are exact decimals.
    private static readonly Measure Speed = new(
        "speed",
        "80km/h",
        600m,
        "600km/h",
        Compound: false,
        [new(1m, ["km/h", "kmh", "kph"]), new(3.6m, ["m/s"]), new(1.609344m, ["mph"])]
    );

    private static readonly TextParser<(string Number, string Unit)[]> Terms = (
        from number in Span.WithAll(c => char.IsAsciiDigit(c) || c == '.')
        from gap in Character.Matching(Spelling.IsSpace, "space").Many()
        from unit in Character.Letter.Or(Character.EqualTo('/')).Many()
        from end in Character.Matching(Spelling.IsSpace, "space").Many()
        select (number.ToStringValue(), new string(unit))
    )
        .AtLeastOnce()
        .AtEnd();

    public static bool TryDuration(string text, out TimeSpan value, out string problem)
    {
        problem = Total(text, Duration, out var ticks);
        value = TimeSpan.FromTicks((long)Math.Ceiling(ticks));
        return problem.Length == 0;
    }

    /// <summary>Gives metres.</summary>
    public static bool TryLength(string text, out double value, out string problem)
    {
        problem = Total(text, Length, out var metres);
        value = (double)metres;
        return problem.Length == 0;
    }

    /// <summary>Gives metres per second.</summary>
    public static bool TrySpeed(string text, out double value, out string problem)
    {
        problem = Total(text, Speed, out var kilometresPerHour);
        value = (double)(kilometresPerHour / 3.6m);
        return problem.Length == 0;
    }

    /// <summary>Writes a duration as <see cref="TryDuration"/> reads it, such as <c>4m59s</c>.</summary>
    public static string Format(TimeSpan duration)
    {
        var size = duration.Duration();
        (decimal Count, string Unit)[] terms =
        [
            (size.Ticks / TimeSpan.TicksPerHour, "h"),
            (size.Minutes, "m"),
            (size.Seconds, "s"),
            ((decimal)(size.Ticks % TimeSpan.TicksPerSecond) / TimeSpan.TicksPerMillisecond, "ms"),
        ];
        var text = string.Concat(
            terms
                .Where(term => term.Count > 0)
                .Select(term => term.Count.ToString(CultureInfo.InvariantCulture) + term.Unit)
        );
        return duration.Ticks switch
        {
            0 => "0s",
            < 0 => "-" + text,
            _ => text,
        };
    }

    /// <returns>The problem, or an empty string when there is none.</returns>
    private static string Total(string text, Measure measure, out decimal total)
    {
        total = 0;
        text = text.Trim();
        var quoted = Spelling.Quote(text);
        var malformed = $"{quoted} is not a {measure.Name} such as {measure.Example}";
        if (text is ['-' or '\u2212', ..])
        {
            return $"{quoted} is negative, and a {measure.Name} cannot be";
        }

        if (text.Length > LongestText)
        {
            return malformed;
        }

        var terms = Terms.TryParse(text);
        if (!terms.HasValue || (terms.Value.Length > 1 && !measure.Compound))
        {
            return malformed;
        }

        var sum = 0m;
        var previousSize = decimal.MaxValue;
        foreach (var (digits, name) in terms.Value)
        {
            if (name.Length == 0)
            {
                return $"{quoted} needs a unit, as in {measure.Example}";
            }

            if (measure.UnitNamed(name) is not { } unit)
            {
                var units = string.Join(", ", measure.Units.Select(known => known.Names[0]));
                return $"{Spelling.Quote(name)} is not a unit of {measure.Name} ({units})";
            }

            var isNumber = decimal.TryParse(
                digits,
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var number
            );
            if (!isNumber || unit.Size >= previousSize)
            {
                return malformed;
            }

            sum += Math.Min(number, LargestNumber) * unit.Size;
            previousSize = unit.Size;
        }

        if (sum > measure.Most)
        {
            return $"{quoted} is more than the limit of {measure.MostInWords}";
        }

        total = sum;
        return "";
    }

    private sealed record Unit(decimal Size, string[] Names);

    private sealed record Measure(
        string Name,
        string Example,
        decimal Most,
        string MostInWords,
        bool Compound,
        Unit[] Units
    )
    {
        public Unit? UnitNamed(string name) =>
            Units.FirstOrDefault(unit => unit.Names.Contains(name, StringComparer.OrdinalIgnoreCase));
    }
}
