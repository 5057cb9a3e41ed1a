using System.Collections.Concurrent;
using Tappet.Layout;
using Tappet.Layout.Commands;
using Tappet.Operations;

namespace Tappet.Drills.Tests;

/// <summary>A railway with its rules, which tests share because they take a while to build and never change.</summary>
internal sealed class Built
{
    private static readonly ConcurrentDictionary<string, Lazy<Built>> BuiltIn = [];

    public Built(Railway railway)
    {
        Railway = railway;
        Interlocking = railway.BuildInterlocking();
        Catalogue = new Catalogue(railway, Interlocking.Network);
    }

    public Railway Railway { get; }

    public Interlocking Interlocking { get; }

    public Catalogue Catalogue { get; }

    public ScenarioReader Reader => new(Catalogue);

    public static Built Named(string name) =>
        BuiltIn.GetOrAdd(name, _ => new(() => new Built(Railways.Load(name)))).Value;

    /// <summary>Lithgow with the written locking of one of the Yard's levers taken out.</summary>
    public static Built LithgowWithoutLockOn(string name)
    {
        var railway = Named("lithgow").Railway;
        var id = new Item("lithgow-yard", Kinds.Lever, name);
        var frames = railway.Scheme.Frames.Select(frame =>
            frame with
            {
                Levers = [.. frame.Levers.Select(lever => lever.Id == id ? new Lever(id) : lever)],
            }
        );
        return new(railway with { Scheme = railway.Scheme with { Frames = [.. frames] } });
    }
}
