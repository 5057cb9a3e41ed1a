using System.Net;
using System.Net.Sockets;

namespace Tappet.Panel.Tests.Browsing;

/// <summary>
/// Stands between a browser and a server on loopback, and can hold up the server's answers without closing anything, as
/// a broken network does.
/// </summary>
internal sealed class PausableProxy : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource closing = new();
    private volatile TaskCompletionSource open = new();

    public PausableProxy(string server)
    {
        listener.Start();
        open.SetResult();
        _ = AcceptAsync(new Uri(server).Port, closing.Token);
    }

    public string Url => $"http://{listener.LocalEndpoint}";

    public void Hold() => open = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Release() => open.SetResult();

    public void Dispose()
    {
        closing.Cancel();
        listener.Dispose();
        closing.Dispose();
    }

    private async Task AcceptAsync(int port, CancellationToken closed)
    {
        while (true)
        {
            _ = ServeAsync(await listener.AcceptTcpClientAsync(closed), port, closed);
        }
    }

    private async Task ServeAsync(TcpClient accepted, int port, CancellationToken closed)
    {
        using TcpClient browser = accepted,
            server = new();
        await server.ConnectAsync(IPAddress.Loopback, port, closed);
        await Task.WhenAny(
            browser.GetStream().CopyToAsync(server.GetStream(), closed),
            AnswerAsync(server.GetStream(), browser.GetStream(), closed)
        );
    }

    private async Task AnswerAsync(Stream server, Stream browser, CancellationToken closed)
    {
        byte[] buffer = new byte[64 * 1024];
        while (await server.ReadAsync(buffer, closed) is > 0 and var count)
        {
            await open.Task.WaitAsync(closed);
            await browser.WriteAsync(buffer.AsMemory(0, count), closed);
        }
    }
}
