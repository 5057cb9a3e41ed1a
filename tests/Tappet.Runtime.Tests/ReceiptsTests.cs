namespace Tappet.Runtime.Tests;

public class ReceiptsTests
{
    private readonly Receipts receipts = new();

    [Fact]
    public async Task Only_the_oldest_key_is_forgotten_when_there_is_one_too_many()
    {
        await GiveAsync(0, new(Verdict.Busy, []));
        foreach (int key in Enumerable.Range(0, Receipts.Kept + 1))
        {
            Assert.False((await GiveAsync(key, Outcome.Accepted)).IsRepeat);
        }

        Assert.True((await GiveAsync(1, Outcome.Accepted)).IsRepeat);
        Assert.False((await GiveAsync(0, Outcome.Accepted)).IsRepeat);
        Assert.True((await GiveAsync(0, Outcome.Accepted)).IsRepeat);
        Assert.True((await GiveAsync(2, Outcome.Accepted)).IsRepeat);
        Assert.False((await GiveAsync(1, Outcome.Accepted)).IsRepeat);
    }

    private Task<Outcome> GiveAsync(int key, Outcome answer) =>
        receipts.OnceAsync(new() { Text = "reverse lever 3", IdempotencyKey = $"{key}" }, () =>
            Task.FromResult(answer)
        );
}
