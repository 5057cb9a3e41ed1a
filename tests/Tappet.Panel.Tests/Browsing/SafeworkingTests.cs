using static Microsoft.Playwright.Assertions;

namespace Tappet.Panel.Tests.Browsing;

[Collection(nameof(Browser))]
public sealed class SafeworkingTests(Browser browser)
{
    [BrowserFact]
    public async Task An_authority_is_requested_protected_issued_and_given_up_from_the_forms()
    {
        const string Holder = "<b>A</b> \"Digger\" O'Néill #1 \\ because 🚧";
        const string Number = "\"12\" #2 in area jhr";
        const string Reason = "6\" of rail # out by “Gang 2”";
        await using var running = await ServedRailway.StartAsync("lithgow");
        await using var signaller = await browser.OpenAsync(running.Url, "lithgow-yard");
        var page = signaller.Page;
        await signaller.OpenTabAsync("Work");
        await page.Locator("#request [name=kind]").SelectOptionAsync("toa");
        await page.Locator("#request [name=number]").FillAsync(Number);
        await page.Locator("#request [name=holder]").FillAsync(Holder);
        await page.Locator("#request [name=from]").SelectOptionAsync("points 15");
        await page.Locator("#request [name=to]").SelectOptionAsync("signal 97.1");
        await signaller.Button("Request").ClickAsync();
        await Expect(page.Locator("#authorities"))
            .ToContainTextAsync($"toa for {Holder} between points 15 and signal 97.1");

        await page.GetByLabel($"What to confirm for authority {Number}").SelectOptionAsync("neighbour-assurance");
        await signaller.Button($"confirm for authority {Number}").ClickAsync();
        await signaller.SaysAsync("Done: confirm");
        await signaller.Button($"issue authority {Number} in area lithgow-yard").ClickAsync();
        await signaller.SaysAsync("from signal 96.9 is open");

        await page.Locator("#block [name=what]").SelectOptionAsync("signal 96.9");
        await page.Locator("#block [name=holder]").FillAsync(Holder);
        await page.Locator("#block [name=reason]").FillAsync(Reason);
        await signaller.Button("Block").ClickAsync();
        await Expect(page.Locator("#blocks")).ToContainTextAsync($"by {Holder}: {Reason}");
        await signaller.Button($"issue authority {Number} in area lithgow-yard").ClickAsync();
        await Expect(signaller.Drawn("track", "96.9A")).ToHaveAttributeAsync("data-mark", "authority in-force");

        await signaller.Button($"unblock signal 96.9 by {Holder}").ClickAsync();
        await signaller.SaysAsync("relies on signal 96.9 blocked");
        await signaller.Button($"give up authority {Number} in area lithgow-yard").ClickAsync();
        await Expect(page.Locator("#authorities")).ToContainTextAsync("None");
    }
}
