using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Tappet.Panel.Tests.Browsing;

/// <summary>
/// Works a page as a person would, at one location. Any error in a script, or breach of the page's policy, fails the
/// test.
/// </summary>
internal sealed class PanelPage : IAsyncDisposable
{
    private readonly List<string> errors = [];
    private readonly string location;

    public PanelPage(IPage page, string location)
    {
        Page = page;
        this.location = location;
        page.PageError += (_, error) => errors.Add(error);
        page.Console += (_, message) =>
            errors.AddRange(
                message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal)
                    ? [message.Text]
                    : []
            );
    }

    public IPage Page { get; }

    public ILocator Message => Page.Locator("#message");

    public ILocator Status => Page.Locator("#status");

    public ILocator Drawn(string kind, string name) => Page.Locator($"#mimic [data-item='{location}/{kind}/{name}']");

    public ILocator Control(string kind, string name) => Page.Locator($"#desk [data-item='{location}/{kind}/{name}']");

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public Task OpenTabAsync(string name) => Page.GetByRole(AriaRole.Tab, new() { Name = name }).ClickAsync();

    public static Task ShowsAsync(ILocator item, string state) =>
        Expect(item).ToHaveAttributeAsync("data-state", state);

    public Task SaysAsync(string text) => Expect(Message).ToContainTextAsync(text);

    public async Task ThrowAsync(string lever, string position)
    {
        await Control("lever", lever).ClickAsync();
        await ShowsAsync(Control("lever", lever), position);
    }

    public async Task SetRouteAsync(string entrance, string exit)
    {
        await Drawn("signal", entrance).ClickAsync();
        await Expect(Drawn("signal", exit)).ToHaveAttributeAsync("data-exit", "");
        await Drawn("signal", exit).ClickAsync();
    }

    public async Task TypeAsync(string command)
    {
        await Page.GetByLabel("Command", new() { Exact = true }).FillAsync(command);
        await Page.Keyboard.PressAsync("Enter");
    }

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.Empty(errors);
    }
}
