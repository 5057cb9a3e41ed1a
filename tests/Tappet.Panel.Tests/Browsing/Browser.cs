using Microsoft.Playwright;

namespace Tappet.Panel.Tests.Browsing;

/// <summary>A test that needs a browser.</summary>
public sealed class BrowserFactAttribute : OutsideProgramFactAttribute
{
    public BrowserFactAttribute()
        : base(Chromium.Executable is not null, Chromium.Missing) => Timeout = 300_000;
}

/// <summary>One browser for all the tests that need it, which run one at a time.</summary>
[CollectionDefinition(nameof(Browser))]
public sealed class Browser : ICollectionFixture<Browser>, IAsyncLifetime
{
    /// <summary>Only a failing test waits this long.</summary>
    public const float Patience = 60_000;

    private IPlaywright? playwright;
    private IBrowser? browser;

    public async Task InitializeAsync()
    {
        if (Chromium.Executable is not null)
        {
            Assertions.SetDefaultExpectTimeout(Patience);
            playwright = await Playwright.CreateAsync();
            browser = await Chromium.LaunchAsync(playwright);
        }
    }

    public async Task DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? default);
        playwright?.Dispose();
    }

    /// <summary>Each has a context of its own, as a separate browser would.</summary>
    internal async Task<PanelPage> OpenAsync(string url, string location, bool ownsClock = false)
    {
        var signaller = new PanelPage(
            await browser!.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = 1366, Height = 768 },
                }
            ),
            location
        );
        signaller.Page.SetDefaultTimeout(Patience);
        await (ownsClock ? signaller.Page.Clock.InstallAsync() : Task.CompletedTask);
        await signaller.Page.GotoAsync($"{url}/#{location}");
        await Assertions.Expect(signaller.Page.Locator("#mimic svg").First).ToBeVisibleAsync();
        await Assertions.Expect(signaller.Status).ToHaveTextAsync("Live");
        return signaller;
    }
}
