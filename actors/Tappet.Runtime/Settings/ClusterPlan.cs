using System.Net;
using System.Net.Sockets;
using Tappet.Layout;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>A node as it is first laid out.</summary>
/// <param name="ApiPort">Zero is any free port.</param>
internal sealed record PlannedNode(string Name, IReadOnlyList<string> Locations, HostPort Address, int ApiPort);

/// <summary>Shares out a railway's locations in order along the line.</summary>
internal static class ClusterPlan
{
    public const string Loopback = "127.0.0.1";

    /// <summary>Nodes listen for each other this far above their APIs.</summary>
    private const int PortsApart = 100;

    /// <param name="parts">How many territories there are to be.</param>
    /// <param name="copies">How many nodes each has.</param>
    /// <param name="hosts">One for each node, or none for loopback.</param>
    /// <param name="port">That of the first API, or zero for free ports.</param>
    /// <exception cref="UsageException">It cannot be done.</exception>
    public static IReadOnlyList<PlannedNode> Make(
        Railway railway,
        int parts,
        int copies,
        IReadOnlyList<string> hosts,
        int port
    )
    {
        CheckRequest(railway, parts, copies, hosts.Count, port);
        var shares = AlongTheLine(railway)
            .Index()
            .ToLookup(each => each.Index * parts / railway.Locations.Count, each => each.Item);
        int[] ports = port == 0 ? FreePorts(parts * copies) : [.. Enumerable.Range(port + PortsApart, parts * copies)];
        List<PlannedNode> nodes = [];
        for (int index = 0; index < parts * copies; index++)
        {
            int part = index / copies;
            string letter = copies == 1 ? string.Empty : $"{(char)('a' + (index % copies))}";
            var address = hosts.Count == 0 ? new(Loopback, ports[index]) : AddressOn(hosts[index], ports[index]);
            nodes.Add(new($"node-{part + 1}{letter}", [.. shares[part]], address, port == 0 ? 0 : port + index));
        }

        var division = new Division(railway.BuildInterlocking(), shares.Select(share => new Territory(share, [])));
        if (division.Flaw() is { } flaw)
        {
            throw new UsageException(
                $"{railway.Name} cannot be shared evenly among {parts} nodes: {flaw}. Ask for fewer."
            );
        }

        return nodes;
    }

    private static HostPort AddressOn(string host, int port) =>
        HostPort.Parse($"{host}:{port}")
        ?? throw new UsageException($"\"{host}\" in --hosts is not a host name or an address.");

    private static void CheckRequest(Railway railway, int parts, int copies, int hosts, int port)
    {
        int most = Math.Min(railway.Locations.Count, PortsApart / copies);
        if (parts < 1 || parts > most)
        {
            throw new UsageException(
                $"--nodes must be from 1 to {most} for {railway.Name}, since each node needs a location."
            );
        }

        if (hosts > 0 && hosts != parts * copies)
        {
            throw new UsageException(
                $"--hosts needs one name for each of the {parts * copies} nodes, and has {hosts}."
            );
        }

        if (port is < 0 or > IPEndPoint.MaxPort - (2 * PortsApart))
        {
            throw new UsageException($"--port must be from 0 to {IPEndPoint.MaxPort - (2 * PortsApart)}.");
        }
    }

    private static IEnumerable<string> AlongTheLine(Railway railway)
    {
        var marks = railway
            .Scheme.Tracks.Select(track => (track.Id.Location, At: track.From))
            .Concat(railway.Scheme.Signals.Select(signal => (signal.Id.Location, At: signal.Kilometrage)))
            .ToLookup(mark => mark.Location, mark => mark.At);
        return railway.Locations.Select(location => location.Id).OrderBy(id => marks[id].DefaultIfEmpty().Average());
    }

    /// <summary>Nodes must know each other's ports before they start, so these are found and let go again.</summary>
    private static int[] FreePorts(int count)
    {
        var listeners = Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0)).ToList();
        listeners.ForEach(listener => listener.Start());
        int[] ports = [.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        listeners.ForEach(listener => listener.Dispose());
        return ports;
    }
}
