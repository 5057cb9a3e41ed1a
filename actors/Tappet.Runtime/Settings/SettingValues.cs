using Tappet.Layout;
using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>The kinds of value that node settings have and railway data does not.</summary>
internal static class SettingValues
{
    /// <summary>
    /// A path is taken from the folder of the file that gives it, or from the working folder if a variable does.
    /// </summary>
    public static string PathOf(HoconText text) =>
        Path.Combine(Path.GetDirectoryName(text.Place.File) ?? string.Empty, text.Text);

    public static ConfigObject? Child(this ConfigObject data, string key, params string[] keys) =>
        data.Field(key) is { } field ? data.Part(field.Value, key, keys) : null;

    public static HostPort? HostPort(this ConfigObject data, string key)
    {
        var endpoint = data.Text(key) is { } text ? Runtime.HostPort.Parse(text.Text) : null;
        if (endpoint is null && data.Text(key) is { } bad)
        {
            data.DefiniteFault(
                bad.Place,
                $"{Spelling.Quote(bad.Text)} is not a host and a port",
                $"Write it as in {key} = \"127.0.0.1:5181\"."
            );
        }

        return endpoint;
    }

    public static List<string> Locations(this ConfigObject data, Railway railway)
    {
        List<string> found = [];
        var ids = railway.Locations.Select(location => location.Id).ToList();
        foreach (var text in data.Texts("locations"))
        {
            if (ids.Find(id => Spelling.Key(id) == Spelling.Key(text.Text)) is { } id)
            {
                found.Add(id);
            }
            else
            {
                data.DefiniteFault(
                    text.Place,
                    $"{railway.Name} has no location {Spelling.Quote(text.Text)}",
                    Spelling.DidYouMean(text.Text, ids) ?? $"Its locations are {string.Join(", ", ids)}."
                );
            }
        }

        return [.. found.Distinct().Order(StringComparer.Ordinal)];
    }
}
