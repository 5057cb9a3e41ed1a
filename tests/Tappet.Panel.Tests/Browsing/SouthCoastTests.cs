using static Microsoft.Playwright.Assertions;
using static Tappet.Panel.Tests.Browsing.PanelPage;

namespace Tappet.Panel.Tests.Browsing;

[Collection(nameof(Browser))]
public sealed class SouthCoastTests(Browser browser)
{
    private const string Railway = "wollongong-bomaderry";

    [BrowserFact]
    public async Task Two_trains_cross_at_Albion_Park()
    {
        await using var running = await ServedRailway.StartAsync(Railway);
        await using var signaller = await browser.OpenAsync(running.Url, "albion-park");
        await StartTrainAsync(signaller, "D1", "42.5");
        await StartTrainAsync(signaller, "U2", "42.6");
        await signaller.Button("×30").ClickAsync();

        await signaller.SetRouteAsync("42.5", "42.25");
        await signaller.SaysAsync("Done");
        await ShowsAsync(signaller.Drawn("track", "Main"), "occupied");

        // The Up train must wait until the Down one has stood long enough for its overlap to be freed.
        await signaller.Drawn("signal", "42.25").ClickAsync();
        await signaller.Drawn("signal", "42.29").ClickAsync();
        await signaller.SaysAsync("track 42.6A is occupied");
        await Expect(signaller.Drawn("track", "42.6A")).ToHaveAttributeAsync("data-blamed", "");
        await WhenFreeAsync(signaller, "42.6", "set signal 42.6 to 42.28");
        await ShowsAsync(signaller.Drawn("track", "Loop"), "occupied");
        await ShowsAsync(signaller.Drawn("track", "Main"), "occupied");
        await Expect(signaller.Page.Locator("#mimic .train")).ToHaveCountAsync(2);

        await WhenFreeAsync(signaller, "42.28", "set signal 42.28 to 41.2");
        await WhenFreeAsync(signaller, "42.25", "set signal 42.25 to 42.29");
        await ShowsAsync(signaller.Drawn("track", "Loop"), "clear");
        await ShowsAsync(signaller.Drawn("track", "Main"), "clear");
        Assert.Equal(2, running.Node.Indications.Picture().Field.Trains.Count);
        Assert.Empty(running.Node.Indications.Picture().Field.Incidents);
    }

    [BrowserFact]
    public async Task Frame_C_at_Berry_is_worked_under_release_71()
    {
        await using var running = await ServedRailway.StartAsync(Railway);
        await using var signaller = await browser.OpenAsync(running.Url, "berry");
        var lamp = signaller.Control("lamp", "C release available");
        await signaller.Control("lever", "1C").ClickAsync();
        await signaller.SaysAsync("release 71 has not released frame C");
        await Expect(signaller.Control("release", "71")).ToHaveAttributeAsync("data-blamed", "");

        await signaller.Control("release", "71").GetByText("reverse").ClickAsync();
        await ShowsAsync(lamp, "flashing");
        await signaller.Control("button", "C release").GetByText("press", new() { Exact = true }).ClickAsync();
        await ShowsAsync(lamp, "lit");
        await signaller.ThrowAsync("1C", "reverse");
        await Expect(signaller.Page.Locator("#timers")).ToContainTextAsync("window C being open");
        await ShowsAsync(signaller.Drawn("points", "1C"), "reverse");
        await signaller.ThrowAsync("3C", "reverse");
        await ShowsAsync(signaller.Drawn("signal", "C3"), "caution");

        await signaller.Control("release", "71").GetByText("normal").ClickAsync();
        await signaller.SaysAsync("Refused");
        await ShowsAsync(signaller.Control("release", "71"), "reverse");
    }

    private static async Task StartTrainAsync(PanelPage signaller, string name, string signal)
    {
        await signaller.OpenTabAsync("Instructor");
        await signaller.Page.Locator("[name=train]").FillAsync(name);
        await signaller.Page.Locator("[name=length]").FillAsync("100m");
        await signaller.Page.Locator("[name=signal]").SelectOptionAsync($"signal {signal}");
        await signaller.Button("Start train").ClickAsync();
        await signaller.SaysAsync($"Done: train {name} enters");
    }

    private static async Task WhenFreeAsync(PanelPage signaller, string entrance, string order)
    {
        await signaller.Page.Keyboard.PressAsync("Escape");
        await signaller.Drawn("signal", entrance).ClickAsync();
        await Expect(signaller.Button(order)).Not.ToHaveAttributeAsync("data-standing", "locked");
        await signaller.Button(order).ClickAsync();
        await signaller.SaysAsync($"Done: {order}");
    }
}
