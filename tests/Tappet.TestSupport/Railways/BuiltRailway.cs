using System.Collections.Concurrent;
using Tappet.Layout;
using Tappet.Layout.Commands;
using Tappet.Operations;

namespace Tappet.TestSupport;

/// <summary>A railway with its rules, which tests share because they take a while to build and never change.</summary>
internal sealed class BuiltRailway
{
    private static readonly ConcurrentDictionary<string, Lazy<BuiltRailway>> BuiltIn = [];

    public BuiltRailway(Railway railway)
    {
        Railway = railway;
        Interlocking = railway.BuildInterlocking();
        Catalogue = new Catalogue(railway, Interlocking.Network);
    }

    public Railway Railway { get; }

    public Interlocking Interlocking { get; }

    public Catalogue Catalogue { get; }

    public ScenarioReader Reader => new(Catalogue);

    public static BuiltRailway Named(string name) =>
        BuiltIn.GetOrAdd(name, _ => new(() => new BuiltRailway(Railways.Load(name)))).Value;

    /// <summary>Lithgow with the written locking of one of the Yard's levers taken out.</summary>
    public static BuiltRailway LithgowWithoutLockOn(string name)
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
