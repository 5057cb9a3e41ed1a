using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Tappet.App.Cli;
using Tappet.Layout;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.TestSupport;

/// <summary>A cluster of real processes on free loopback ports, in a temporary folder.</summary>
internal sealed class ProcessCluster : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly ConcurrentDictionary<string, NodeProcess> running = [];

    /// <param name="railway">A built-in name, or the number of loops to generate.</param>
    /// <param name="postgreSql">With it, the first territory has a standby.</param>
    public ProcessCluster(string railway, int parts, string postgreSql = null, bool isSecure = false)
    {
        if (int.TryParse(railway, out int loops))
        {
            railway = PathOf("line.conf");
            File.WriteAllText(railway, PassingLoops.Write(loops));
        }

        Nodes =
        [
            .. ClusterPlan
                .Make(Railways.Load(railway), parts, postgreSql is null ? 1 : 2, [], port: 0)
                .Where((node, index) => index == 1 || !node.Name.EndsWith('b')),
        ];
        string connection = postgreSql is null ? null : $"{postgreSql};Search Path=t{Guid.NewGuid():N}";
        new SettingsWriter(new OutputFolder(Folder), railway, Nodes)
        {
            IsSecure = isSecure,
            PostgreSql = connection,
        }.Write(DateTimeOffset.UtcNow);
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        Http = new(
            new SocketsHttpHandler
            {
                UseProxy = false,
                AllowAutoRedirect = false,
                SslOptions = { CertificateChainPolicy = policy },
            }
        );
        if (isSecure)
        {
            policy.CustomTrustStore.ImportFromPemFile(PathOf("authority.pem"));
            LogIn("administrator");
        }
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("tappet-cluster").FullName;

    public IReadOnlyList<PlannedNode> Nodes { get; }

    public HttpClient Http { get; }

    public ConcurrentQueue<string> Log { get; } = [];

    public string PathOf(string file) => Path.Combine(Folder, file);

    public string Token(string user) =>
        File.ReadLines(PathOf(SettingsWriter.TokenFile))
            .Single(line => line.StartsWith($"{user} ", StringComparison.Ordinal))
            .Split(' ')[1];

    public void LogIn(string user) =>
        Http.DefaultRequestHeaders.Authorization = user is null ? null : new("Bearer", Token(user));

    public Process Process(string node) => running[node].Process;

    public string Url(string node, string path) => running[node].Ready.Result + path;

    public Task StartAllAsync() => Task.WhenAll(Nodes.Select(node => StartAsync(node.Name)));

    public async Task StartAsync(string node, params (string, string)[] environment)
    {
        var process = new NodeProcess(PathOf($"{node}.conf"), Log.Enqueue, environment);
        running[node] = process;
        if (await process.Ready is null)
        {
            throw Failure($"{node} did not start");
        }
    }

    public async Task KillAsync(string node)
    {
        running.TryRemove(node, out var process);
        process.Process.Kill();
        await process.DisposeAsync();
    }

    public async Task FreezeAsync(string node, bool frozen)
    {
        using var kill = System.Diagnostics.Process.Start("kill", [frozen ? "-STOP" : "-CONT", $"{Process(node).Id}"]);
        await kill.WaitForExitAsync();
    }

    public async Task<JsonElement> GetAsync(string node, string path)
    {
        using var response = await Http.GetAsync(Url(node, path));
        return await response.Content.ReadFromJsonAsync<JsonElement>();
    }

    public async Task<string> StatusAsync(string node) =>
        (await GetAsync(node, "/healthz")).GetProperty("status").GetString();

    public async Task<string> ShownAsync(string node, string kind, string name) =>
        (await GetAsync(node, "/api/v1/state"))
            .GetProperty("items")
            .EnumerateArray()
            .Single(item => item.GetProperty("kind").ValueEquals(kind) && item.GetProperty("name").ValueEquals(name))
            .GetProperty("state")
            .GetString();

    public async Task<(HttpStatusCode Status, string Body)> TryAsync(string node, string command, string key = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, Url(node, "/api/v1/commands"))
        {
            Content = JsonContent.Create(new { command }),
        };
        request.Headers.Add("Idempotency-Key", key ?? $"{Guid.NewGuid()}");
        using var response = await Http.SendAsync(request);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    /// <summary>Tries until it is accepted, since a busy machine makes nodes miss heartbeats.</summary>
    public Task DoAsync(string node, string command)
    {
        string key = $"{Guid.NewGuid()}";
        return UntilAsync($"{command} is accepted", async () =>
        {
            var (status, body) = await TryAsync(node, command, key);
            key = status == HttpStatusCode.Conflict ? $"{Guid.NewGuid()}" : key;
            Log.Enqueue(body);
            return status == HttpStatusCode.OK;
        });
    }

    public Task<TimeSpan> UntilShownAsync(string node, string kind, string name, params string[] states) =>
        UntilAsync($"{node} shows {kind} {name} {states[0]}", async () =>
            Array.IndexOf(states, await ShownAsync(node, kind, name)) >= 0
        );

    public Task<TimeSpan> UntilStatusAsync(string node, string status) =>
        UntilAsync($"{node} is {status}", async () => await StatusAsync(node) == status);

    public async Task<(string Active, string Standby)> RolesAsync(string one, string other)
    {
        string[] statuses = null;
        await UntilAsync("one works and one stands by", async () =>
        {
            statuses = await Task.WhenAll(StatusAsync(one), StatusAsync(other));
            return statuses is ["standby", "working"] or ["working", "standby"];
        });
        return statuses[0] == "working" ? (one, other) : (other, one);
    }

    public Task<TimeSpan> UntilLoggedAsync(string text) =>
        UntilAsync($"the log says \"{text}\"", () => Task.FromResult(Log.Any(line => line.Contains(text))));

    /// <summary>Gives how long it took.</summary>
    public async Task<TimeSpan> UntilAsync(string what, Func<Task<bool>> isSo)
    {
        var clock = Stopwatch.StartNew();
        while (!await isSo())
        {
            if (clock.Elapsed >= Patience)
            {
                throw Failure($"It never came about that {what}");
            }

            await Task.Delay(20);
        }

        return clock.Elapsed;
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(running.Keys.Select(KillAsync));
        Http.Dispose();
        Directory.Delete(Folder, recursive: true);
    }

    private InvalidOperationException Failure(string what) =>
        new($"{what}.\n{string.Join('\n', Log.Distinct().TakeLast(40))}");
}
