using System.Collections.Concurrent;

namespace Tappet.Drills.Tests;

/// <summary>
/// Built-in railways ready for drills, which tests share because their witnesses take a while to find.
/// </summary>
internal static class Venues
{
    private static readonly ConcurrentDictionary<string, Lazy<Venue>> Known = [];

    public static Venue Lithgow => Named("lithgow");

    public static Venue Granville => Named("granville-cabramatta");

    public static Venue Named(string name) =>
        Known.GetOrAdd(name, _ => new(() => new Venue(Built.Named(name).Railway))).Value;

    public static Drill Seed(this Venue venue, long seed) => Draw.From(venue, seed, Draw.DefaultSteps, FaultKinds.All);

    public static Drill Read(this Venue venue, string text)
    {
        string file = Path.GetTempFileName();
        try
        {
            File.WriteAllText(file, text);
            return DrillReader.Load(venue, string.Empty, file);
        }
        finally
        {
            File.Delete(file);
        }
    }
}
