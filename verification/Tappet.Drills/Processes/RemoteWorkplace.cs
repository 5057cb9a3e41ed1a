using System.Net;
using System.Net.Http.Json;

namespace Tappet.Drills;

/// <summary>
/// A railway on real processes, worked through their APIs. Its trains are moved by hand, a track at a time and as
/// fast as their signals allow, so that a short drill sees many of them.
/// </summary>
internal sealed class RemoteWorkplace(
    DrillSetup setup,
    NodeLayout layout,
    EventStreamRecorder recorder,
    HttpClient http,
    DrillStatistics statistics
) : IWorkplace
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    /// <summary>A train that has not changed tracks for this long is standing.</summary>
    private static readonly TimeSpan Stride = TimeSpan.FromSeconds(2);

    private readonly CommandWriter writer = new(setup.Catalogue);
    private readonly List<Run> runs = [];
    private long sent;

    public TimeSpan Now => recorder.Now;

    /// <summary>Every train that has been taken off is seen to be gone.</summary>
    public bool IsClear => runs.Count == 0;

    /// <summary>Trains that are on the railway and that no node shows.</summary>
    public IEnumerable<string> Missing =>
        runs.Where(run => run is { IsOn: true, IsLeaving: false } && !recorder.AnyShows(run.Entry.Train))
            .Select(run => run.Entry.Train);

    public void Give(Command command, Action<bool>? answered = null)
    {
        int actor = command is Command.Press press ? press.Actor : ((Command.Operate)command).Actor;
        Send(layout.Host(actor), command, outcome =>
        {
            if (outcome is { } accepted)
            {
                statistics.OrdersAccepted += accepted ? 1 : 0;
                statistics.OrdersRefused += accepted ? 0 : 1;
                answered?.Invoke(accepted);
            }
        });
    }

    public string Shown(Item item) => recorder.Shown(item);

    public bool ShowsProceed(Item signal) => Shown(signal) is "caution" or "clear";

    public Whereabouts? Find(string train)
    {
        if (runs.Find(run => run.Entry.Train == train) is not { } found)
        {
            return null;
        }

        return recorder.Trains.TryGetValue(train, out var seen)
            ? new(seen.Tracks[^1], seen.Tracks[0], Now - seen.Since < Stride)
            : new(found.Signal.Berth, found.Signal.Berth, IsMoving: false);
    }

    public bool TryEnter(string train, Signal signal, int length)
    {
        // A train that has been sent for may not be shown yet.
        bool isFree = IsFree(signal.Berth) && !runs.Exists(run => !run.IsOn && run.Signal.Berth == signal.Berth);
        if (isFree)
        {
            runs.Add(new(new(train, signal.Id, length, Speed: 0), signal));
        }
        return isFree;
    }

    public void Remove(string train) => runs.Find(run => run.Entry.Train == train)?.IsLeaving = true;

    /// <summary>Gives each train its next command, once its last has been answered.</summary>
    public void Drive()
    {
        runs.RemoveAll(run =>
            run.IsLeaving && !run.IsBusy && recorder.IsAllWell && !recorder.AnyShows(run.Entry.Train)
        );
        foreach (var run in runs.Where(run => !run.IsBusy))
        {
            run.IsOn = recorder.Trains.TryGetValue(run.Entry.Train, out var seen);
            var head = run.IsOn ? seen.Tracks[^1] : run.Signal.Berth;
            if (NextCommand(run, head) is not { } next)
            {
                continue;
            }

            run.IsBusy = true;
            Send(layout.Keeper(head), next, accepted =>
            {
                run.IsBusy = false;
                if (accepted == true && next is FieldCommand.Drive { Action: Driving.DrawUp })
                {
                    run.DrawnUpOn = head;
                }
            });
        }
    }

    private FieldCommand? NextCommand(Run run, Item head)
    {
        var ends = setup.Interlocking.Topology[head].Ends;
        bool isAtBoundary = ends.Any(end => end.IsBoundary && end.Side == run.Signal.At.Side);
        return run switch
        {
            { IsOn: false } => IsFree(head) ? run.Entry : null,
            { IsLeaving: true } => new FieldCommand.Drive(run.Entry.Train, Driving.Remove),
            _ when run.DrawnUpOn != head => new FieldCommand.Drive(run.Entry.Train, Driving.DrawUp),
            _ when isAtBoundary => null,
            _ => new FieldCommand.Drive(run.Entry.Train, Driving.Move),
        };
    }

    /// <summary>It is clear, and by all that is shown no route has it or is about to.</summary>
    private bool IsFree(Item track) =>
        recorder.IsAllWell
        && Shown(track) == "clear"
        && setup.Interlocking.Works.Find<TrackRules>(track).Routes.All(each => Shown(each.Route.Id) == "free");

    /// <param name="answered">Is given null if it is not known whether the command was carried out.</param>
    private void Send(int territory, Command command, Action<bool?> answered)
    {
        var key = $"drill-{++sent}";
        var text = writer.Write(command);
        var address = recorder.InCharge(territory) is { } node ? recorder.AddressOf(node) : null;
        _ = Task.Run(async () =>
        {
            bool? outcome = address is null ? null : await PostAsync(address, key, text);
            recorder.Later(() =>
            {
                if (outcome == true)
                {
                    recorder.History.Add(new RecordedEvent.Acknowledged(Now, key, text));
                }
                answered(outcome);
            });
        });
    }

    private async Task<bool?> PostAsync(Uri address, string key, string command)
    {
        using var patience = new CancellationTokenSource(Patience);
        using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(address, "/api/v1/commands"))
        {
            Content = JsonContent.Create(new { command }),
        };
        request.Headers.Add("Idempotency-Key", key);
        try
        {
            using var response = await http.SendAsync(request, patience.Token);
            return response.StatusCode switch
            {
                HttpStatusCode.OK => true,
                HttpStatusCode.Conflict => false,
                _ => null,
            };
        }
        catch (Exception lost)
            when (lost is HttpRequestException or OperationCanceledException or ObjectDisposedException)
        {
            return null;
        }
    }

    private sealed record Run(FieldCommand.Enter Entry, Signal Signal)
    {
        public bool IsOn { get; set; }

        public bool IsBusy { get; set; }

        public bool IsLeaving { get; set; }

        public Item? DrawnUpOn { get; set; }
    }
}
