namespace Tappet.Runtime.Tests;

public class IdempotencyCacheTests
{
    private readonly IdempotencyCache answers = new();

    [Fact]
    public async Task Only_the_oldest_key_is_forgotten_when_there_is_one_too_many()
    {
        await GiveAsync(0, new(CommandStatus.Busy, []));
        foreach (int key in Enumerable.Range(0, IdempotencyCache.Kept + 1))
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
        answers.OnceAsync(new() { Text = "reverse lever 3", IdempotencyKey = $"{key}" }, () => Task.FromResult(answer));
}
