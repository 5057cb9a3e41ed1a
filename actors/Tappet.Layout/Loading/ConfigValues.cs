using System.Globalization;
using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>Reads an object's quantities and keywords. Each gives null for a value that is absent or faulty.</summary>
internal static class ConfigValues
{
    private delegate bool Parser<T>(string text, out T value, out string problem);

    public static TimeSpan? Duration(this ConfigObject data, string key, TimeSpan? most = null)
    {
        var duration = Quantity<TimeSpan>(data, key, Quantities.TryDuration, "30s");
        if (most is { } limit && duration > limit)
        {
            data.DefiniteFault(
                data.PlaceOf(key),
                $"\"{key}\" is longer than {Quantities.Format(limit)}",
                $"Give {Quantities.Format(limit)} or less."
            );
            return null;
        }

        return duration;
    }

    public static double? Metres(this ConfigObject data, string key) =>
        Quantity<double>(data, key, Quantities.TryLength, "1.250km");

    public static double? Speed(this ConfigObject data, string key) =>
        Quantity<double>(data, key, Quantities.TrySpeed, "80km/h");

    public static TimeOnly? TimeOfDay(this ConfigObject data, string key) =>
        Quantity<TimeOnly>(data, key, TimesOfDay.TryRead, "\"22:00\"");

    /// <summary>The required <c>from</c> and <c>to</c> of a length of line.</summary>
    public static (double From, double To)? Stretch(this ConfigObject data)
    {
        data.Require("from", "1.250km");
        data.Require("to", "1.600km");
        if ((data.Metres("from"), data.Metres("to")) is not ({ } from, { } to))
        {
            return null;
        }

        if (from >= to)
        {
            data.Fault(
                data.PlaceOf("to"),
                $"{data.Title} does not end beyond its start at {Wording.Kilometrage(from)}",
                "Give the lower kilometrage as \"from\" and the higher as \"to\"."
            );
            return null;
        }

        return (from, to);
    }

    public static int? Count(this ConfigObject data, string key, int most)
    {
        if (data.Text(key) is not { } text)
        {
            return null;
        }

        static int? Parse(string digits) =>
            int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

        if (Parse(Spelling.Key(text.Text)) is { } count && count <= most)
        {
            data.Draft.Readings.Accept(text, other => Parse(other) == count);
            return count;
        }

        data.DefiniteFault(
            text.Place,
            $"{Spelling.Quote(text.Text)} is not a value of \"{key}\"",
            $"Give a whole number from 0 to {most}."
        );
        return null;
    }

    public static bool? YesOrNo(this ConfigObject data, string key)
    {
        static bool? Parse(string word) =>
            Spelling.Key(word) switch
            {
                "yes" or "true" or "on" => true,
                "no" or "false" or "off" => false,
                _ => null,
            };

        if (data.Keyword(key, "yes", "no", "true", "false", "on", "off") is not { } given)
        {
            return null;
        }

        data.Draft.Readings.Accept(data.Text(key)!, other => Parse(other) == Parse(given));
        return Parse(given);
    }

    public static T? Choice<T>(this ConfigObject data, string key)
        where T : struct, Enum
    {
        var words = Variable.ValuesOf<T>();
        return data.Keyword(key, words) is { } word ? Enum.GetValues<T>()[Array.IndexOf(words, word)] : null;
    }

    public static string? Keyword(this ConfigObject data, string key, params string[] words)
    {
        if (data.Text(key) is not { } text)
        {
            return null;
        }

        var word = Array.Find(words, word => word == Spelling.Key(text.Text));
        if (word is null)
        {
            data.DefiniteFault(
                text.Place,
                $"{Spelling.Quote(text.Text)} is not a value of \"{key}\"",
                Spelling.DidYouMean(text.Text, words)!
            );
        }

        return word;
    }

    private static T? Quantity<T>(ConfigObject data, string key, Parser<T> parse, string example)
        where T : struct
    {
        if (data.Text(key) is not HoconText text)
        {
            return null;
        }

        if (parse(text.Text, out var value, out var problem))
        {
            // Units are converted in decimal arithmetic, so equal quantities are exactly equal.
            data.Draft.Readings.Accept(text, other => parse(other, out var its, out _) && its.Equals(value));
            return value;
        }

        data.DefiniteFault(text.Place, problem, $"Write it like {key} = {example}.");
        return null;
    }
}
