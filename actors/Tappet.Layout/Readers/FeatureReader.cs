using Tappet.Layout.Loading;

namespace Tappet.Layout.Readers;

/// <summary>Stations, signs and the like, which are listed and have no rules.</summary>
internal static class FeatureReader
{
    public const string Kind = "feature";

    public static void List(List<ConfigObject> locations)
    {
        locations.ForEach(location => location.MarkAsRemark("features"));
        foreach (var feature in Declaration.In(locations, "features", Kind, "at", "note"))
        {
            var note = feature.Data.Remark("note");
            var description = $"{note}{Wording.At(feature.Data.Metres("at"))}".Trim();
            feature.List(description.Length > 0 ? description : Kind);
        }
    }
}
