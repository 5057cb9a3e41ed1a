using Microsoft.Extensions.Time.Testing;
using Tappet.App.Hosting;
using Tappet.Layout;

namespace Tappet.Cluster.Tests;

/// <summary>No built-in railway has changed yet, so an altered Lithgow stands for an earlier or a later one.</summary>
public sealed class EarlierEditionTests : IDisposable
{
    private const int Patience = 300_000;

    private static readonly Railway Altered = Alter(JournalCopy.Lithgow.Railway.Source);

    private readonly SqliteCopy journal = new();

    private static Railway Today => JournalCopy.Lithgow.Railway;

    public void Dispose() => journal.Dispose();

    [Fact(Timeout = Patience)]
    public async Task A_released_journal_goes_on_with_the_released_data_before_and_after_it_is_upgraded()
    {
        string canonical = journal.Read(contents => contents.Header.Canonical);
        foreach (int format in (int[])[1, JournalHeader.CurrentFormat])
        {
            Assert.Equal(format, journal.Read(contents => contents.Header.Format));

            var (railway, said) = await RunAsync(Altered);

            Assert.Equal(canonical, railway.Canonical);
            Assert.Contains("goes on with the earlier data", said[^1]);
        }
    }

    [Fact(Timeout = Patience)]
    public async Task A_file_of_the_users_own_is_never_swapped_for_other_data()
    {
        var own = (Altered.Source with { BuiltIn = null }).Load();

        var refusal = await Assert.ThrowsAsync<JournalException>(() => RunAsync(own));

        Assert.Contains("other railway data", refusal.Message);
    }

    [Slow]
    [Fact(Timeout = Patience)]
    public async Task The_command_that_run_advises_moves_the_journal_on()
    {
        await BeginWithAlteredAsync();
        var (railway, said) = await RunAsync(Today);
        Assert.Equal(Altered.Canonical, railway.Canonical);
        Assert.EndsWith($"tappet amend --to lithgow --data {Quoted(journal.Folder)}", Assert.Single(said));

        Assert.Equal(0, (await CliRun.TappetAsync("amend", "--to", "lithgow", "--data", journal.Folder)).Exit);

        (railway, said) = await RunAsync(Today);
        Assert.Equal(Today.Canonical, railway.Canonical);
        Assert.Empty(said);
    }

    [Slow]
    [Fact(Timeout = Patience)]
    public async Task The_command_that_a_node_advises_moves_the_journal_on()
    {
        await BeginWithAlteredAsync();
        List<string> said = [];
        Assert.Equal(Altered.Canonical, ReadSettings(said).Railway.Canonical);
        Assert.EndsWith($"tappet amend --to {Quoted(journal.SettingsFile)}", Assert.Single(said));

        Assert.Equal(0, (await CliRun.TappetAsync("amend", "--to", journal.SettingsFile)).Exit);

        Assert.Equal(Today.Canonical, ReadSettings(said).Railway.Canonical);
        Assert.Single(said);
    }

    private static Railway Alter(RailwaySource source)
    {
        var files = source.Files.Select(file =>
            file with
            {
                Text = file.Text.Replace("stopping-time = 60s", "stopping-time = 59s"),
            }
        );
        return (source with { Files = [.. files] }).Load();
    }

    private static string Quoted(string path) => OperatingSystem.IsWindows() ? $"\"{path}\"" : $"'{path}'";

    private NodeSettings ReadSettings(List<string> said) =>
        JournalSettings.Read(journal.SettingsFile, new Dictionary<string, string>(), said.Add);

    private async Task BeginWithAlteredAsync()
    {
        File.Delete(journal.Scratch.Journal);
        await RunAsync(Altered);
    }

    private async Task<(Railway Railway, List<string> Said)> RunAsync(Railway builtIn)
    {
        List<string> said = [];
        string[] urls = ["http://127.0.0.1:0"];
        await using var service = await Service.StartAsync(
            () => builtIn,
            journal.Folder,
            urls,
            new FakeTimeProvider(),
            said.Add
        );
        return (service.Node.Railway, said);
    }
}
