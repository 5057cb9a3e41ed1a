using System.Net;
using System.Text;
using System.Text.Json;

namespace Tappet.App.Tests.Api;

/// <summary>Talks to a Tappet that a test has started on loopback.</summary>
internal sealed class ApiClient(string url) : IDisposable
{
    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false, ResponseDrainTimeout = TimeSpan.Zero })
        {
            BaseAddress = new Uri(url),
        };

    public Task<ApiResponse> GetAsync(string path, params (string Name, string Value)[] headers) =>
        SendAsync(new(HttpMethod.Get, path), headers);

    public Task<ApiResponse> CommandAsync(string command, params (string Name, string Value)[] headers) =>
        PostAsync(JsonSerializer.Serialize(new { at = "lithgow-yard", command }), headers);

    public Task<ApiResponse> PostAsync(string body, params (string Name, string Value)[] headers) =>
        SendAsync(
            new(HttpMethod.Post, "/api/v1/commands")
            {
                Content = new StringContent(body, Encoding.UTF8, "application/json"),
            },
            headers
        );

    public async Task<IEnumerable<JsonElement>> ItemsAsync(string kind) =>
        (await GetAsync("/api/v1/state"))
            .Json.GetProperty("items")
            .EnumerateArray()
            .Where(item => item.GetProperty("kind").ValueEquals(kind));

    public async Task<string> StateAsync(string kind, string name) =>
        (await ItemsAsync(kind))
            .Single(item =>
                item.GetProperty("name").ValueEquals(name) && item.GetProperty("location").ValueEquals("lithgow-yard")
            )
            .GetProperty("state")
            .GetString();

    public void Dispose() => Http.Dispose();

    private async Task<ApiResponse> SendAsync(HttpRequestMessage request, (string Name, string Value)[] headers)
    {
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using var response = await Http.SendAsync(request);
        return new(
            response.StatusCode,
            await response.Content.ReadAsStringAsync(),
            response.Headers.Contains("Idempotency-Replayed")
        );
    }
}

internal sealed record ApiResponse(HttpStatusCode Status, string Body, bool IsReplayed)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Body);
}
