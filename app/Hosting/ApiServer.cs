using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Diagnostics;
using Tappet.App.Api;
using Tappet.App.Panel;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Hosting;

/// <summary>A node's HTTP server. It reads no settings from the environment or the working folder.</summary>
internal sealed class ApiServer : IAsyncDisposable
{
    private const int MostConnections = 1000;

    private readonly WebApplication app;

    private ApiServer(
        string[] urls,
        Task<LiveNode> ready,
        TimeProvider time,
        X509Certificate2? certificate,
        Login? login
    )
    {
        app = Build(urls, certificate);
        app.Use((http, next) => RejectForeignAsync(http, next, anyHost: login is not null));
        app.Use(ReportFaultsAsync);
        if (login is not null)
        {
            app.Use(login.GuardAsync);
        }

        app.UseStatusCodePages(Explain);

        var events = new EventStream(time, app.Lifetime.ApplicationStopping);
        PanelRoutes.Register(Map, ready, time, app.Lifetime.ApplicationStopping);
        HealthEndpoints.Register(app, ready);
        Map("GET", "/api/v1/state", (http, node) =>
            http.AnswerAsync(HttpStatusCode.OK, events.State(node, node.Indications.Picture(), node.HeldAtStop()))
        );
        Map("GET", "/api/v1/events", events.ServeAsync);
        Map("POST", "/api/v1/commands", CommandEndpoint.ServeAsync);

        // A request that comes while the node is starting waits for it.
        void Map(string method, string path, Func<HttpContext, LiveNode, Task> serve) =>
            app.MapMethods(path, [method], async http => await serve(http, await ready));
    }

    /// <summary>With the ports that were given, where any was asked for.</summary>
    public IEnumerable<string> Urls => app.Urls;

    /// <exception cref="UsageException">It cannot listen there.</exception>
    public static async Task<ApiServer> StartAsync(
        string[] urls,
        Task<LiveNode> ready,
        TimeProvider time,
        X509Certificate2? certificate = null,
        Login? login = null
    )
    {
        var server = new ApiServer(urls, ready, time, certificate, login);
        try
        {
            await server.app.StartAsync();
            return server;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await server.app.DisposeAsync();
            string why =
                error.InnerException is AddressInUseException
                    ? "the port is in use"
                    : error.GetBaseException().Message.TrimEnd('.');
            throw new UsageException(
                $"Cannot listen on {string.Join(", ", urls)}: {why}. "
                    + "Give another port in --urls or \"urls\", or port 0 for any free one."
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static WebApplication Build(string[] urls, X509Certificate2? certificate)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .UseUrls(urls)
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = CommandEndpoint.LargestBody;
                kestrel.Limits.MaxConcurrentConnections = MostConnections;
            });
        if (certificate is not null)
        {
            builder
                .WebHost.UseKestrelHttpsConfiguration()
                .ConfigureKestrel(kestrel =>
                    kestrel.ConfigureHttpsDefaults(https => https.ServerCertificate = certificate)
                );
        }

        builder.Services.AddRoutingCore();
        builder.Services.AddSingleton<IHostLifetime, OwnedLifetime>();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2));
        return builder.Build();
    }

    /// <summary>
    /// A page from another site can make a browser send to loopback, directly or through a name of its own that
    /// resolves there.
    /// </summary>
    /// <param name="anyHost">There is a login, whose cookie a browser would not send to another name.</param>
    private static Task RejectForeignAsync(HttpContext http, RequestDelegate next, bool anyHost)
    {
        var request = http.Request;
        http.Response.Headers.CacheControl = "no-store";
        http.Response.Headers.XContentTypeOptions = "nosniff";
        if (!anyHost && !ApiAddress.IsLoopback(request.Host.Host))
        {
            return http.FailAsync(HttpStatusCode.Forbidden, "the Host header is not a loopback name");
        }

        bool IsOwn(string? origin) =>
            $"{request.Scheme}://{request.Host}".Equals(origin, StringComparison.OrdinalIgnoreCase);
        if (!request.Headers.Origin.All(IsOwn))
        {
            return http.FailAsync(HttpStatusCode.Forbidden, "the Origin header is not this server");
        }

        return next(http);
    }

    /// <summary>The server keeps no log, so whoever met a fault is the one to be told of it.</summary>
    private static async Task ReportFaultsAsync(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        catch (OperationCanceledException) when (!http.Response.HasStarted)
        {
            await http.FailAsync(HttpStatusCode.ServiceUnavailable, "Tappet is stopping");
        }
        catch (Exception error) when (!http.Response.HasStarted)
        {
            string message = $"a fault in the program: {error.GetType().Name}: {error.Message}";
            await http.FailAsync(HttpStatusCode.InternalServerError, message);
        }
    }

    private static Task Explain(StatusCodeContext context) =>
        context.HttpContext.FailAsync(
            (HttpStatusCode)context.HttpContext.Response.StatusCode,
            "nothing here answers that method and path",
            "Use GET /api/v1/state, GET /api/v1/events, GET /healthz or POST /api/v1/commands."
        );

    /// <summary>The host would otherwise catch Ctrl-C and stop the server alone.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
