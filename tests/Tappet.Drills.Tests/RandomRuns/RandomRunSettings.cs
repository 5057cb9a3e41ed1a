using FsCheck;

namespace Tappet.Drills.Tests;

/// <summary>How far the random runs search. Set TAPPET_RUNS and TAPPET_SEED to go further than usual.</summary>
public static class RandomRunSettings
{
    public const int RunLength = 300;

    private static readonly ulong Seed = ulong.TryParse(
        Environment.GetEnvironmentVariable("TAPPET_SEED"),
        out ulong seed
    )
        ? seed
        : 1;

    public static int Runs { get; } =
        int.TryParse(Environment.GetEnvironmentVariable("TAPPET_RUNS"), out int runs) ? runs : 12;

    public static TheoryData<string> Railways => [.. Layout.Railways.BuiltIn];

    public static Config Of(int runs) =>
        Config.QuickThrowOnFailure.WithMaxTest(Math.Max(runs, 1)).WithQuietOnSuccess(true).WithReplay(Seed, 1);
}
