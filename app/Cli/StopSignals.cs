using System.Runtime.InteropServices;

namespace Tappet.App.Cli;

/// <summary>
/// Turns Ctrl-C and SIGTERM into a request to stop. A second one is left to end the process at once, which loses
/// nothing.
/// </summary>
internal sealed class StopSignals : IDisposable
{
    /// <summary>SIGXFSZ, on Linux and macOS alike.</summary>
    private const PosixSignal FileSizeLimit = (PosixSignal)25;

    private readonly TaskCompletionSource stop = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly PosixSignalRegistration?[] registrations;

    public StopSignals() =>
        registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
            // Left alone, this signal would end the process. Ignored, it is a failed write like any other.
            OperatingSystem.IsWindows()
                ? null
                : PosixSignalRegistration.Create(FileSizeLimit, context => context.Cancel = true),
        ];

    public Task Requested => stop.Task;

    public void Request() => stop.TrySetResult();

    public void Dispose() => Array.ForEach(registrations, registration => registration?.Dispose());

    private void OnSignal(PosixSignalContext context) => context.Cancel = stop.TrySetResult();
}
