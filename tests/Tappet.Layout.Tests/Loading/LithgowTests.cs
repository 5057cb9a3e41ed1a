using System.Text;
using System.Text.RegularExpressions;

namespace Tappet.Layout.Tests.Loading;

/// <summary>The figures here are those of Network Local Appendix NLA 218.</summary>
public class LithgowTests
{
    private static readonly Railway Lithgow = Railways.Load("lithgow");

    [Theory]
    [InlineData("Substation siding", 137)]
    [InlineData("No 1 Down Reception", 591)]
    [InlineData("No 2 Down Reception", 591)]
    [InlineData("Up Shunting Neck", 353)]
    [InlineData("No 1 Up siding", 526)]
    [InlineData("No 2 Up siding", 506)]
    [InlineData("No 3 Up siding", 506)]
    [InlineData("No 4 Up siding", 313)]
    [InlineData("No 5 Up siding", 313)]
    [InlineData("No 6 Up siding", 408)]
    [InlineData("Repair siding", 79)]
    [InlineData("No 1 Electric Storage", 290)]
    [InlineData("No 2 Electric Storage", 411)]
    public void A_siding_has_its_stated_length(string name, double metres) =>
        Assert.Equal(metres, Lithgow.Scheme.Tracks.Single(track => track.Id.Name == name).Length);

    [Theory]
    [InlineData("93.8", 150_988, "Up")]
    [InlineData("94.3", 151_690, "Down")]
    [InlineData("limit 153.741", 153_741, "Up")]
    [InlineData("95.9", 154_413, "Down")]
    [InlineData("limit 154.783", 154_783, "Down")]
    [InlineData("96.2", 154_881, "Up")]
    [InlineData("18", 155_100, "Down")]
    [InlineData("7", 155_260, "Up")]
    [InlineData("limit 155.562", 155_562, "Down")]
    [InlineData("97.0", 156_024, "Up")]
    [InlineData("97.1", 156_361, "Down")]
    public void A_signal_stands_at_its_stated_kilometrage(string name, double metres, string facing)
    {
        var signal = Lithgow.Scheme.Signals.Single(signal => signal.Id.Name == name);

        Assert.Equal((metres, facing), (signal.Kilometrage, $"{signal.At.Side}"));
    }

    [Theory]
    [InlineData("box", "lithgow-coal-stage", "at 154.128km")]
    [InlineData("box", "lithgow-yard", "at 155.170km")]
    [InlineData("frame", "F", "at 155.147km")]
    [InlineData("crossing", "Network access", "at 155.272km")]
    [InlineData("feature", "Lithgow station", "at 155.687km")]
    [InlineData("feature", "Substation siding stop sign", "at 153.288km")]
    [InlineData("feature", "No 1 Up siding electric stop sign", "at 154.138km")]
    [InlineData("envelope", "ke", "155.100km to 155.260km")]
    public void Other_items_are_at_their_stated_kilometrages(string kind, string name, string position) =>
        Assert.Contains(position, Lithgow.Describe(kind, name));

    [Theory]
    [InlineData("UTF-8 with a BOM")]
    [InlineData("UTF-16")]
    [InlineData("Windows-1252")]
    [InlineData("CRLF")]
    [InlineData("tabs")]
    [InlineData("upper case")]
    public void A_copy_on_disk_in_another_form_is_the_same_railway(string form)
    {
        var folder = Directory.CreateTempSubdirectory("tappet-").FullName;
        try
        {
            LithgowFiles.Load(
                (name, text) =>
                {
                    var path = Path.Combine(folder, name);
                    Directory.CreateDirectory(Path.GetDirectoryName(path));
                    File.WriteAllBytes(path, Encode("# Café\n" + text, form));
                    return text;
                }
            );

            var copy = Railways.Load(Path.Combine(folder, LithgowFiles.Main));

            Assert.Equal(Lithgow.Canonical, copy.Canonical);
            Assert.Equal(Routes(Lithgow), Routes(copy), ignoreCase: true);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static byte[] Encode(string text, string form) =>
        form switch
        {
            "UTF-8 with a BOM" => Encoding.UTF8.GetBytes('\uFEFF' + text),
            "UTF-16" => Encoding.Unicode.GetBytes('\uFEFF' + text),
            "Windows-1252" => Encoding.Latin1.GetBytes(text),
            "CRLF" => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n")),
            "tabs" => Encoding.UTF8.GetBytes(text.Replace("  ", "\t").Replace(" = ", "\t=\t")),

            // File names keep their case, which matters to the disk.
            _ => Encoding.UTF8.GetBytes(
                Regex.Replace(text.ToUpperInvariant(), "\"[^\"\n]*\\.CONF\"", file => file.Value.ToLowerInvariant())
            ),
        };

    private static string Routes(Railway railway) =>
        string.Join(
            '\n',
            railway
                .Listings.Where(listing => listing.Item.Kind == Kinds.Route)
                .Select(listing => $"{listing.Item.Path}: {listing.Description}")
        );
}
