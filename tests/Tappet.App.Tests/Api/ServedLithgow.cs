using Microsoft.Extensions.Time.Testing;
using Tappet.App.Hosting;
using Tappet.Layout;

namespace Tappet.App.Tests.Api;

/// <summary>Lithgow, served from this process with its clock standing still.</summary>
public sealed class ServedLithgow : IAsyncLifetime
{
    internal Scratch Scratch { get; } = new();

    internal Service Service { get; private set; }

    internal ApiClient Client { get; private set; }

    public async Task InitializeAsync()
    {
        Service = await Service.StartAsync(
            () => Railways.Load("lithgow"),
            Scratch.Folder,
            ["http://127.0.0.1:0"],
            new FakeTimeProvider()
        );
        Client = new ApiClient(Service.Urls.Single());
    }

    public async Task DisposeAsync()
    {
        Client.Dispose();
        await Service.DisposeAsync();
        Scratch.Dispose();
    }
}
