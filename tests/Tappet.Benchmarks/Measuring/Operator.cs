using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;

namespace Tappet.Benchmarks;

/// <summary>Works a node through its HTTP API.</summary>
internal sealed class Operator : IDisposable
{
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly string url;

    public Operator(string url)
    {
        this.url = url;
        Follower = new(http, url);
    }

    public EventFollower Follower { get; }

    public async Task<HttpStatusCode> TryAsync(string command)
    {
        using var response = await http.PostAsJsonAsync($"{url}/api/v1/commands", new { command });
        return response.StatusCode;
    }

    /// <summary>Tries until it is accepted, and gives the timestamp at which that attempt was sent.</summary>
    public async Task<long> InsistAsync(string command)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalMinutes < 1; )
        {
            if (Stopwatch.GetTimestamp() is var sent && await TryAsync(command) == HttpStatusCode.OK)
            {
                return sent;
            }
        }

        throw new TimeoutException($"{command} was never accepted.");
    }

    public async Task HurryAsync(int speed) =>
        (await http.PutAsJsonAsync($"{url}/api/v1/speed", new { speed })).EnsureSuccessStatusCode().Dispose();

    /// <summary>How many trains there are, and how many accidents there have been.</summary>
    public async Task<(int Trains, int Accidents)> CountAsync()
    {
        var state = await http.GetFromJsonAsync<System.Text.Json.JsonElement>($"{url}/api/v1/state");
        return (state.GetProperty("trains").GetArrayLength(), state.GetProperty("incidents").GetArrayLength());
    }

    public void Dispose() => http.Dispose();
}
