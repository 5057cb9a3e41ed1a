using System.Text.Json.Nodes;
using Microsoft.Playwright;
using Tappet.Runtime;
using static Microsoft.Playwright.Assertions;
using static Tappet.Panel.Tests.Browsing.PanelPage;

namespace Tappet.Panel.Tests.Browsing;

[Collection(nameof(Browser))]
public sealed class PageTests(Browser browser)
{
    private const string Known = "[data-item][data-state]:not([data-state=unknown])";

    [BrowserFact]
    public async Task A_silent_server_is_unknown_within_two_seconds_and_its_late_green_is_never_shown()
    {
        await using var running = await ServedRailway.StartAsync(ServedRailway.Loop);
        using var proxy = new PausableProxy(running.Url);
        await using var signaller = await browser.OpenAsync(proxy.Url, "loop", ownsClock: true);
        await running.DoAsync("set signal 3");
        await ShowsAsync(signaller.Drawn("signal", "3"), "clear");

        proxy.Hold();
        await signaller.Page.Clock.RunForAsync(1900);
        Assert.Equal(0, await signaller.Page.Locator(Known).CountAsync());
        Assert.StartsWith("NO CONTACT", await signaller.Status.TextContentAsync());

        // What was held up says that the signal is clear, and arrives when it no longer is.
        await signaller
            .Drawn("signal", "3")
            .EvaluateAsync(
                "signal => new MutationObserver(() => window.seen = [...window.seen ?? [], signal.dataset.state]).observe(signal, { attributeFilter: ['data-state'] })"
            );
        await running.DoAsync("cancel signal 3");
        await running.UntilAsync("loop/signal/3", "stop");
        proxy.Release();
        await ShowsAsync(signaller.Drawn("signal", "3"), "stop");
        Assert.DoesNotContain("clear", await signaller.Page.EvaluateAsync<string[]>("window.seen"));
    }

    [BrowserFact]
    public async Task A_silent_location_loses_its_aspects_and_route_lights()
    {
        await using var running = await ServedRailway.StartAsync(ServedRailway.Loop);
        await using var signaller = await browser.OpenAsync(running.Url, "loop");
        await running.DoAsync("set signal 3");
        await ShowsAsync(signaller.Drawn("signal", "3"), "clear");
        foreach (var (item, _) in running.Node.Indications.Picture().Items)
        {
            running.Node.Indications.Show(new ItemState(item, ItemState.Unknown));
        }

        await Expect(signaller.Status).ToContainTextAsync("NO CONTACT with");
        await Expect(signaller.Page.Locator($"{Known}, [data-routed], [data-standing]")).ToHaveCountAsync(0);
    }

    [BrowserFact]
    public async Task Routes_buttons_and_alarms_are_worked_by_keyboard()
    {
        await using var running = await ServedRailway.StartAsync(ServedRailway.Loop);
        await using var signaller = await browser.OpenAsync(running.Url, "loop");
        var keys = signaller.Page.Keyboard;
        await ReachAsync(signaller.Page.Locator("#mimic [tabindex='0']"), "Tab");
        await ReachAsync(signaller.Drawn("signal", "1"), "ArrowRight");
        await keys.PressAsync("Enter");
        await ReachAsync(signaller.Drawn("signal", "3"), "ArrowRight");
        await keys.PressAsync("Enter");
        await ShowsAsync(signaller.Drawn("signal", "1"), "caution");
        await ReachAsync(signaller.Drawn("signal", "1"), "ArrowLeft");
        await keys.PressAsync("Delete");
        await ShowsAsync(signaller.Drawn("signal", "1"), "stop");

        await ReachAsync(signaller.Page.Locator(".holds"), "Tab");
        await keys.PressAsync("Space");
        await signaller.SaysAsync("Hold the button for 1 s");
        await ShowsAsync(signaller.Control("latch", "rung"), "off");
        await keys.DownAsync("Space");
        await ShowsAsync(signaller.Control("latch", "rung"), "on");
        await keys.UpAsync("Space");

        await keys.TypeAsync("/fail detector slip\n");
        await Expect(signaller.Page.Locator("#alarm")).ToHaveTextAsync("ALARM (1)");
        await ReachAsync(signaller.Page.Locator("#alarm"), "Shift+Tab");
        await keys.PressAsync("Enter");
        await ReachAsync(signaller.Page.Locator("#alarms button"), "Tab");
        await keys.PressAsync("Enter");
        await ShowsAsync(signaller.Control("alarm", "slip"), "acknowledged");

        async Task ReachAsync(ILocator target, string key)
        {
            for (
                int presses = 0;
                !await target.EvaluateAsync<bool>("target => target === document.activeElement");
                presses++
            )
            {
                Assert.True(presses < 50, $"{key} does not reach {target}");
                await keys.PressAsync(key);
            }
        }
    }

    [BrowserFact]
    public async Task Names_stay_text_and_a_mistyped_command_changes_nothing()
    {
        const string Name = "<i>T</i>";
        await using var running = await ServedRailway.StartAsync(ServedRailway.Loop);
        await using var signaller = await browser.OpenAsync(running.Url, "loop");
        await signaller.TypeAsync("set singal 1");
        await signaller.SaysAsync("Write: set signal NAME");
        Assert.DoesNotContain(running.Node.JournalRows(latestFirst: true), row => row.Entry.Command is not null);

        await signaller.TypeAsync($"train {Name} enters at signal 1 length 100m by hand");
        await Expect(signaller.Page.Locator("#mimic .train")).ToHaveTextAsync(Name);
        await signaller.Drawn("signal", "3").ClickAsync();
        await signaller.Button("block with a reason").ClickAsync();
        await signaller.Page.Keyboard.TypeAsync("<i>rails</i>\n");
        await Expect(signaller.Drawn("signal", "3")).ToHaveAttributeAsync("data-mark", "blocked");
        await Expect(signaller.Page.Locator("#summary"))
            .ToHaveTextAsync("signal 3, blocked by signaller: <i>rails</i>");
        await signaller.OpenTabAsync("Register");
        await signaller.Page.GetByLabel("Search the register").FillAsync($"{Name} enters");
        await signaller.Button("Search").ClickAsync();
        await Expect(signaller.Page.Locator("#register tbody tr")).ToHaveCountAsync(1);
        await Expect(signaller.Page.Locator("#register tbody")).ToContainTextAsync($"train {Name} enters");
        await Expect(signaller.Page.Locator("h1")).ToHaveTextAsync("<script>alert(1)</script>");
        await Expect(signaller.Page.Locator("body :is(i, img, script)")).ToHaveCountAsync(0);
    }

    [BrowserFact]
    public async Task No_two_states_differ_only_in_colour()
    {
        await using var running = await ServedRailway.StartAsync("lithgow");
        await using var signaller = await browser.OpenAsync(running.Url, "lithgow-yard");
        (ILocator Item, string[] States)[] cases =
        [
            (signaller.Drawn("signal", "96.4"), ["stop", "caution", "clear", "unknown"]),
            (signaller.Drawn("signal", "7"), ["stop", "caution", "unknown"]),
            (signaller.Drawn("track", "96.4A"), ["clear", "routed", "occupied", "unknown"]),
            (signaller.Control("lever", "3"), ["normal", "reverse", "unknown"]),
        ];
        foreach (var (item, states) in cases)
        {
            string[] shapes = await item.EvaluateAsync<string[]>(
                """
                (item, states) => states.map(state => {
                  const copy = item.parentNode.appendChild(item.cloneNode(true));
                  copy.dataset.state = state;
                  copy.toggleAttribute('data-routed', state === 'routed');
                  return [...copy.querySelectorAll('*')].map(part => getComputedStyle(part))
                    .map(style => [style.strokeWidth, style.strokeDasharray, style.transform, style.top]).join();
                })
                """,
                states
            );
            Assert.Distinct(shapes);
        }
    }

    [BrowserFact]
    public async Task A_real_field_has_no_instructor_and_a_lapsed_login_is_asked_for()
    {
        await using var running = await ServedRailway.StartAsync(ServedRailway.Loop);
        await using var signaller = await browser.OpenAsync(running.Url, "loop");
        var desk = JsonNode.Parse(await running.Http.GetStringAsync("/panel/desk"))!;
        desk["hasInstructor"] = false;
        await signaller.Page.RouteAsync("**/panel/desk", route =>
            route.FulfillAsync(new() { Body = desk.ToJsonString() })
        );
        await signaller.Page.ReloadAsync();
        await signaller.Drawn("signal", "1").ClickAsync();
        await Expect(signaller.Button("set signal 1 to 3")).ToBeVisibleAsync();
        await Expect(signaller.Page.GetByText("Instructor")).ToHaveCountAsync(0);

        await signaller.Page.RouteAsync("**/api/v1/commands", route => route.FulfillAsync(new() { Status = 401 }));
        await signaller.Page.RouteAsync("**/login", route =>
            route.FulfillAsync(new() { ContentType = "text/html", Body = "<h1>Log in</h1>" })
        );
        await signaller.Button("set signal 1 to 3").ClickAsync();

        // Closing a page while it is still navigating can wait for ever.
        await Expect(signaller.Page.Locator("h1")).ToHaveTextAsync("Log in");
        await signaller.Page.WaitForLoadStateAsync();
    }
}
