using System.Net;
using System.Net.Sockets;

namespace Tappet.Drills;

/// <summary>
/// A TCP proxy on loopback. It can hold up a caller's bytes, as a partition does, or hang up on everyone, as a server
/// that has stopped does.
/// </summary>
internal sealed class TcpProxy : IDisposable
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(20);

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly EndPoint target;
    private readonly Func<byte[], bool> holds;
    private volatile CancellationTokenSource calls = new();

    /// <param name="holds">
    /// Says whether to hold up a connection now, given the first bytes that its caller sent.
    /// </param>
    public TcpProxy(EndPoint target, Func<byte[], bool> holds)
    {
        this.target = target;
        this.holds = holds;
        listener.Start();
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        _ = AcceptAsync();
    }

    public int Port { get; }

    public void HangUp() => calls.Cancel();

    public void Reopen() => calls = new();

    public void Dispose()
    {
        listener.Dispose();
        HangUp();
    }

    private async Task AcceptAsync()
    {
        try
        {
            while (true)
            {
                _ = CarryAsync(await listener.AcceptSocketAsync(), calls.Token);
            }
        }
        catch (Exception closed) when (closed is SocketException or InvalidOperationException)
        {
            // It has been disposed.
        }
    }

    private async Task CarryAsync(Socket accepted, CancellationToken cancel)
    {
        using var caller = accepted;
        using var called = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        byte[]? opening = null;
        async Task PumpAsync(Socket from, Socket to)
        {
            caller.NoDelay = true;
            await using var output = new NetworkStream(to);
            byte[] buffer = new byte[64 * 1024];
            int length;
            while ((length = await from.ReceiveAsync(buffer, cancel)) > 0)
            {
                if (from == caller)
                {
                    opening ??= buffer[..length];
                }

                while (from == caller && holds(opening!))
                {
                    await Task.Delay(BetweenLooks, cancel);
                }

                await output.WriteAsync(buffer.AsMemory(0, length), cancel);
            }
        }

        // However either end fails, the other learns of it by being hung up on.
        var connecting = called.ConnectAsync(target, cancel).AsTask();
        await connecting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (connecting.IsCompletedSuccessfully)
        {
            await Task.WhenAny(PumpAsync(caller, called), PumpAsync(called, caller));
        }
    }
}
