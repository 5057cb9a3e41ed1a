using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Runtime.Tests;

internal static class Lithgow
{
    public static Railway Railway { get; } = Railways.Load("lithgow");

    public static Interlocking Interlocking { get; } = Railway.BuildInterlocking();

    public static Edition Edition { get; } = new(Railway, Interlocking);

    public static Network Network => Interlocking.Network;

    public static Catalogue Catalogue { get; } = new(Railway, Network);

    public static Command Command(string line) => new CommandReader(Catalogue).Read(line, "lithgow-yard");

    public static Command.Operate Operate(string line) => (Command.Operate)Command(line);

    public static Item Item(string kind, string name) => new("lithgow-yard", kind, name);
}
