using Tappet.Field;
using Tappet.Layout;
using Tappet.Layout.Commands;
using Tappet.Operations;
using Xunit;

namespace Tappet.TestSupport;

/// <summary>A small railway on bare controllers, worked in the command language.</summary>
internal sealed class TestBench
{
    private readonly CommandReader reader;
    private readonly Player player;
    private string at;

    public TestBench(string hocon)
    {
        var railway = Railways.Parse(hocon);
        var interlocking = railway.BuildInterlocking();
        reader = new CommandReader(new Catalogue(railway, interlocking.Network));
        player = new Player(railway, interlocking);
    }

    public Simulation Simulation => player.Simulation;

    public Command Read(string line) => reader.Read(line, at);

    /// <summary>Plays lines that must all go well.</summary>
    public void Play(string script)
    {
        foreach (string line in script.Split('\n').Where(line => Read(line) is not null))
        {
            at = (Read(line) as Command.At)?.Location ?? at;
            var findings = player.Play(Read(line));
            Assert.True(findings.Count == 0, $"{line}: {string.Join("; ", findings)}");
        }
    }

    /// <summary>Plays a line that must go wrong in just one way.</summary>
    public Finding Fail(string line) => Assert.Single(player.Play(Read(line)));
}
