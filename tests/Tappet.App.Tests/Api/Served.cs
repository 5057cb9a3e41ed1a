using Microsoft.Extensions.Time.Testing;
using Tappet.App.Hosting;
using Tappet.Layout;
using Tappet.Runtime.Tests;

namespace Tappet.App.Tests.Api;

/// <summary>Lithgow, served from this process with its clock standing still.</summary>
public sealed class Served : IAsyncLifetime
{
    internal Scratch Scratch { get; } = new();

    internal Service Service { get; private set; }

    internal Client Client { get; private set; }

    public async Task InitializeAsync()
    {
        Service = await Service.StartAsync(
            () => Railways.Load("lithgow"),
            Scratch.Folder,
            ["http://127.0.0.1:0"],
            new FakeTimeProvider()
        );
        Client = new Client(Service.Urls.Single());
    }

    public async Task DisposeAsync()
    {
        Client.Dispose();
        await Service.DisposeAsync();
        Scratch.Dispose();
    }
}
