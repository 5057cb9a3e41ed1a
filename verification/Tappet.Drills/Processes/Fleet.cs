using System.Collections.Concurrent;
using System.Net;
using System.Runtime.InteropServices;
using System.Text;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.Drills;

/// <summary>
/// A drill's own cluster on loopback, in a temporary folder, with a proxy in front of each node. Disposing it leaves
/// nothing behind.
/// </summary>
internal sealed class Fleet : IFleet, IAsyncDisposable
{
    private const int LinesKept = 5;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("tappet-drill-");
    private readonly ConcurrentDictionary<(int From, int To), bool> cuts = [];
    private readonly IReadOnlyList<PlannedNode> planned;
    private readonly NodeProcess?[] processes;
    private readonly ConcurrentQueue<string>[] logs;
    private readonly TcpProxy[] proxies;
    private readonly FleetJournals journals;
    private readonly SettingsWriter settings;

    /// <param name="railway">A built-in name or a path.</param>
    public Fleet(string railway, IReadOnlyList<PlannedNode> planned, FleetJournals journals)
    {
        this.planned = planned;
        this.journals = journals;
        processes = new NodeProcess?[planned.Count];
        logs = [.. planned.Select(_ => new ConcurrentQueue<string>())];
        proxies = [.. planned.Select((_, node) => ProxyFor(node))];
        var behindProxies = planned.Zip(proxies, (node, proxy) =>
            node with
            {
                Address = node.Address with { Port = proxy.Port },
            }
        );
        settings = new(new OutputFolder(folder.FullName), railway, [.. behindProxies])
        {
            PostgreSql = journals.Connection,
        };
        settings.Write(TimeProvider.System.GetUtcNow());
        foreach (var node in planned)
        {
            File.AppendAllText(settings.FileOf(node), $"listen = \"{node.Address}\"\n");
        }
    }

    public IReadOnlyList<IReadOnlyList<string>> Nodes => [.. planned.Select(node => node.Locations)];

    public async Task<Uri?> StartAsync(int node)
    {
        var process = new NodeProcess(settings.FileOf(planned[node]), line => Log(node, line));
        processes[node] = process;
        return await process.Ready is { } address ? new(address) : null;
    }

    public async Task KillAsync(int node)
    {
        if (Interlocked.Exchange(ref processes[node], null) is { } process)
        {
            process.Process.Kill();
            await process.DisposeAsync();
        }
    }

    public void Freeze(int node, bool frozen)
    {
        var (stop, resume) = OperatingSystem.IsMacOS() ? (17, 19) : (19, 18);
        if (processes[node]?.Process is { HasExited: false } process)
        {
            _ = SendSignal(process.Id, frozen ? stop : resume);
        }
    }

    public void Cut(int from, int to, bool cut)
    {
        if (cut)
        {
            cuts.TryAdd((from, to), true);
        }
        else
        {
            cuts.TryRemove((from, to), out _);
        }
    }

    public void DenyJournal(int node, bool denied) => journals.Deny(DataOf(planned[node]), denied);

    public IReadOnlySet<string> JournalledKeys() => journals.Keys(planned.Select(DataOf));

    public IReadOnlyList<string> LogOf(int node) => [.. logs[node]];

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(Enumerable.Range(0, processes.Length).Select(KillAsync));
        Array.ForEach(proxies, proxy => proxy.Dispose());
        folder.Delete(recursive: true);
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int process, int signal);

    private TcpProxy ProxyFor(int node)
    {
        bool IsCut(byte[] opening) => cuts.Any(cut => cut.Key.To == node && IsFrom(cut.Key.From, opening));
        return new(new IPEndPoint(IPAddress.Loopback, planned[node].Address.Port), IsCut);
    }

    private void Log(int node, string line)
    {
        logs[node].Enqueue(line);
        if (logs[node].Count > LinesKept)
        {
            logs[node].TryDequeue(out _);
        }
    }

    private string DataOf(PlannedNode node) => Path.Combine(folder.FullName, node.Name);

    /// <summary>
    /// Akka's handshake opens with the caller's public address in Protobuf: its host, and then its port as field 3.
    /// </summary>
    private bool IsFrom(int node, byte[] opening)
    {
        using var address = new BinaryWriter(new MemoryStream());
        address.Write([.. Encoding.ASCII.GetBytes(ClusterPlan.Loopback), (byte)(3 << 3)]);
        address.Write7BitEncodedInt(proxies[node].Port);
        return opening.AsSpan().IndexOf(((MemoryStream)address.BaseStream).ToArray()) >= 0;
    }
}
