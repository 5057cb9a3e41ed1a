using Akka.Actor;
using Microsoft.Extensions.Time.Testing;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Runtime.Tests;

/// <summary>A real node on SQLite, with a clock that moves only when it is told to.</summary>
internal class LiveRailway : IAsyncDisposable
{
    private readonly FakeTimeProvider time = new();
    private readonly string location;
    private readonly DataFolder data;
    private readonly ActorSystem system;

    protected LiveRailway(Scratch scratch, Railway railway, Interlocking interlocking, string location)
    {
        this.location = location;
        data = DataFolder.Open(scratch.Folder, new(railway, interlocking));
        system = ActorSystems.Create(SqliteStore.Settings(scratch.Folder));
        Node = new LiveNode(railway, interlocking, data, system, time);
    }

    public LiveNode Node { get; }

    public NodeStatus Status => Node.Indications.Status;

    public IEnumerable<string> Aspects =>
        Shown.Items.Where(each => each.Item.Kind == Kinds.Signal).Select(each => each.State).Distinct();

    public IReadOnlyList<TrainView> Trains => Shown.Field.Trains;

    public IReadOnlyList<string> Incidents => Shown.Field.Incidents;

    private NodePicture Shown => Node.Indications.Picture();

    public string this[string kind, string name] => StateOf(new Item(location, kind, name));

    public static Task<LiveRailway> StartAsync(Scratch scratch, string builtIn, string location) =>
        StartAsync(scratch, Edition.Of(Railways.Load(builtIn)), location);

    /// <param name="location">Where the names in commands are looked for first.</param>
    public static async Task<LiveRailway> StartAsync(Scratch scratch, Edition edition, string location)
    {
        var live = new LiveRailway(scratch, edition.Railway, edition.Interlocking, location);
        await live.Node.StartAsync();
        return live;
    }

    /// <summary>Every line of a folder's register, oldest first, whether or not a node is running on it.</summary>
    public static List<(string Actor, Fact Fact)> ReadRegister(Scratch scratch)
    {
        using var file = JournalFile.Open(scratch.Folder);
        var lines = Register.Lines(file.Rows());
        return [.. lines.Select(line => (line.Actor, new Fact(line.Kind, line.Subject, line.Value)))];
    }

    public static List<string> ActorsWithSnapshots(Scratch scratch)
    {
        using var file = JournalFile.Open(scratch.Folder);
        return [.. file.Histories().Where(each => each.Entries.Count < each.Count).Select(each => each.Actor)];
    }

    public string StateOf(Item item) => Shown.Items.Single(each => each.Item == item).State;

    /// <summary>A line for each note and train that is shown, and for each item that is wanted in its state.</summary>
    public IEnumerable<string> Describe(Func<Item, string, bool> isWanted)
    {
        var shown = Shown;
        var items = shown
            .Items.Where(each => isWanted(each.Item, each.State))
            .Select(each => $"{each.Item.Path} is {each.State}");
        var notes = shown.Notes.Select(note => $"{note.Item.Path} is noted for {note.Key}: {note.Text}".TrimEnd());
        var trains = shown.Field.Trains.Select(train =>
            $"train {train.Name} of {train.Length}m is {train.State} on {PathsOf(train.Tracks)}"
        );
        return items.Concat(notes).Concat(trains);
    }

    public Task<Outcome> TryAsync(string line, string? key = null) =>
        Node.ExecuteAsync(new CommandReader(Node.Catalogue).Read(line, location), key);

    /// <summary>Gives a command that must be refused, and returns the reasons.</summary>
    public async Task<string> RefuseAsync(string line)
    {
        var outcome = await TryAsync(line);
        Assert.True(outcome.Status == CommandStatus.Refused, $"{line}: {outcome.Status}");
        return string.Join("; ", outcome.Reasons);
    }

    public async Task DoAsync(params string[] lines)
    {
        foreach (string line in lines)
        {
            var outcome = await TryAsync(line);
            Assert.True(outcome.Status == CommandStatus.Accepted, $"{line}: {string.Join("; ", outcome.Reasons)}");
        }
    }

    /// <summary>Moves the clock without waiting for what that sets off.</summary>
    public void Jump(double seconds) => time.Advance(TimeSpan.FromSeconds(seconds));

    public async Task PassAsync(int seconds)
    {
        for (int half = 0; half < 2 * seconds; half++)
        {
            Jump(0.5);
            await Node.SettleAsync();
        }
    }

    /// <summary>
    /// The node sets the timer for its next attempt on a thread of its own, so the clock is moved until it has.
    /// </summary>
    public async Task ResumeAsync()
    {
        while (Status.Health != Health.Working)
        {
            Jump(0.1);
            await Task.WhenAny(Node.Indications.WhenAfter(Node.Indications.Picture().Number), Task.Delay(20));
        }

        // Frames that grew too old while the clock was moving are repeated.
        await Node.SettleAsync();
        await PassAsync(2);
    }

    public async ValueTask DisposeAsync()
    {
        await Node.DisposeAsync();
        await system.Terminate();
        data.Dispose();
    }

    private static string PathsOf(IEnumerable<Item> items) => string.Join(", ", items.Select(item => item.Path));
}
