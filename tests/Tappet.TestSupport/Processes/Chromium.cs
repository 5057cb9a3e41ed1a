using Microsoft.Playwright;

namespace Tappet.TestSupport;

/// <summary>The machine's own Chromium. Playwright is never asked to download one.</summary>
internal static class Chromium
{
    public const string Setting = "TAPPET_CHROMIUM";
    public const string Missing = $"There is no chromium on PATH, and {Setting} does not name a browser.";

    /// <summary>Without these it calls its makers' servers in the background.</summary>
    private static readonly string[] Quiet =
    [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    public static string? Executable { get; } = Places().FirstOrDefault(File.Exists);

    public static Task<IBrowser> LaunchAsync(IPlaywright playwright) =>
        playwright.Chromium.LaunchAsync(new() { ExecutablePath = Executable, Args = Quiet });

    private static IEnumerable<string> Places() =>
        Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } given
            ? [given]
            : from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            from name in new[] { "chromium", "chromium-browser", "google-chrome" }
            select Path.Combine(folder, name);
}
