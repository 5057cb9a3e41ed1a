using System.Collections.Concurrent;

namespace Tappet.Drills.Tests;

/// <summary>
/// Built-in railways ready for drills, which tests share because their witnesses take a while to find.
/// </summary>
internal static class DrillSetups
{
    private static readonly ConcurrentDictionary<string, Lazy<DrillSetup>> Known = [];

    public static DrillSetup Lithgow => Named("lithgow");

    public static DrillSetup Granville => Named("granville-cabramatta");

    public static DrillSetup Named(string name) =>
        Known.GetOrAdd(name, _ => new(() => new DrillSetup(BuiltRailway.Named(name).Railway))).Value;

    public static Drill Seed(this DrillSetup setup, long seed) =>
        DrillGenerator.From(setup, seed, DrillGenerator.DefaultSteps, FaultKinds.All);

    public static Drill Read(this DrillSetup setup, string text)
    {
        string file = Path.GetTempFileName();
        try
        {
            File.WriteAllText(file, text);
            return DrillReader.Load(setup, string.Empty, file);
        }
        finally
        {
            File.Delete(file);
        }
    }
}
