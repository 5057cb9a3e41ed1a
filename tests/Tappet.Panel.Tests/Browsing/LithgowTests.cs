using Deque.AxeCore.Playwright;
using static Microsoft.Playwright.Assertions;
using static Tappet.Panel.Tests.Browsing.PanelPage;

namespace Tappet.Panel.Tests.Browsing;

[Collection(nameof(Browser))]
public sealed class LithgowTests(Browser browser)
{
    private const string Yard = "lithgow-yard";

    [BrowserFact]
    public async Task Pulling_3_locks_10_and_both_browsers_see_why()
    {
        await using var running = await ServedRailway.StartAsync("lithgow");
        await using var one = await browser.OpenAsync(running.Url, Yard);
        await using var other = await browser.OpenAsync(running.Url, Yard);
        await Expect(one.Control("lever", "3")).ToHaveAttributeAsync("data-paint", "red");
        await Expect(one.Control("lever", "10")).ToHaveAttributeAsync("data-paint", "black");
        await ShowsAsync(one.Control("lamp", "10 KE LOCKING FREE"), "lit");

        await one.ThrowAsync("3", "reverse");
        foreach (var signaller in new[] { one, other })
        {
            await ShowsAsync(signaller.Drawn("signal", "96.4"), "caution");
            await ShowsAsync(signaller.Control("lamp", "10 KE LOCKING FREE"), "dark");
            await Expect(signaller.Drawn("track", "96.4A")).ToHaveAttributeAsync("data-routed", "routed");
            await Expect(signaller.Control("lever", "10")).ToHaveAccessibleNameAsync("lever 10, normal, locked");
        }

        await other.Control("lever", "10").HoverAsync();
        await other.SaysAsync("Locked. lever 10 is locked normal: lever 3 is reverse");
        await Expect(other.Drawn("signal", "96.4")).ToHaveAttributeAsync("data-blamed", "");

        await one.Control("lever", "10").ClickAsync();
        await one.SaysAsync("Refused: reverse lever 10. lever 10 is locked normal: lever 3 is reverse");
        await Expect(one.Control("lever", "3")).ToHaveAttributeAsync("data-blamed", "");
        await Expect(one.Drawn("signal", "96.4")).ToHaveAttributeAsync("data-blamed", "");
        await Expect(one.Drawn("signal", "96.3")).Not.ToHaveAttributeAsync("data-blamed", "");
        Assert.Equal("normal", running.StateOf($"{Yard}/lever/10"));

        // A lever's spoken name gives its state in words, where its face has only a letter, so the two are not the same
        // text.
        var audit = await one.Page.RunAxe(
            new Deque.AxeCore.Commons.AxeRunOptions
            {
                Rules = new() { ["label-content-name-mismatch"] = new() { Enabled = false } },
            }
        );
        Assert.Equal(
            "",
            string.Join('\n', audit.Violations.Select(violation => $"{violation.Id}: {violation.Nodes[0].Html}"))
        );

        await other.ThrowAsync("3", "normal");
        await ShowsAsync(one.Control("lever", "3"), "normal");
        await ShowsAsync(one.Drawn("signal", "96.4"), "stop");

        await running.DoAsync("reverse lever 19", "occupy track 96.3A", "normal lever 19");
        await Expect(one.Page.Locator("#timers")).ToContainTextAsync("the wait for button 12 emergency release");
    }

    [BrowserFact]
    public async Task A_scenario_is_stepped_through_both_ways_apart_from_the_live_railway()
    {
        await using var running = await ServedRailway.StartAsync("lithgow");
        await using var signaller = await browser.OpenAsync(running.Url, Yard);
        await signaller.OpenTabAsync("Replay");
        await signaller.Page.Locator("textarea").FillAsync("revers lever 3");
        await signaller.Button("Step through").ClickAsync();
        await signaller.SaysAsync("Did you mean \"reverse\"?");

        await signaller
            .Page.Locator("[type=file]")
            .SetInputFilesAsync(
                new Microsoft.Playwright.FilePayload
                {
                    Name = "wrong.scenario",
                    MimeType = "text/plain",
                    Buffer = "reverse lever 3\r\nreverse lever 10\r\n"u8.ToArray(),
                }
            );
        await Expect(signaller.Status).ToContainTextAsync("REPLAY");
        await signaller.Button("Forward").ClickAsync();
        await ShowsAsync(signaller.Drawn("signal", "96.4"), "caution");
        await signaller.Button("Forward").ClickAsync();
        await signaller.SaysAsync("it was refused (lever 10 is locked normal: lever 3 is reverse");
        await signaller.Control("lever", "1").ClickAsync();
        await signaller.SaysAsync("This is a replay.");
        await signaller.Button("Back").DblClickAsync();
        await ShowsAsync(signaller.Drawn("signal", "96.4"), "stop");
        Assert.Equal(["normal", "normal"], [running.StateOf($"{Yard}/lever/3"), running.StateOf($"{Yard}/lever/1")]);

        await running.DoAsync("reverse lever 2");
        await signaller.Button("Return to live").ClickAsync();
        await ShowsAsync(signaller.Control("lever", "2"), "reverse");
    }
}
