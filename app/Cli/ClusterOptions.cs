using System.CommandLine;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Cli;

/// <summary>What "cluster init" and "cluster up" are both told.</summary>
internal sealed class ClusterOptions
{
    private readonly Option<int> nodes = new("--nodes")
    {
        HelpName = "N",
        Description = "How many nodes share out the locations.",
        Required = true,
    };
    private readonly Option<bool> standby = new("--standby")
    {
        Description = "Make each node a pair, of which one works at a time. It needs --postgresql.",
    };
    private readonly Option<string> postgreSql = new("--postgresql")
    {
        HelpName = "CONNECTION",
        Description = "Keep the journals in this database instead of in SQLite.",
    };
    private readonly Option<int> port = new("--port")
    {
        Description = "The first node's API port. Nodes talk to each other 100 higher. 0 takes free ports.",
        DefaultValueFactory = _ => 5081,
    };

    public ClusterOptions(Command command)
    {
        command.Add(Railway);
        Array.ForEach<Option>([nodes, standby, postgreSql, port], command.Add);
    }

    public RailwayArgument Railway { get; } = new();

    public string? PostgreSql(Invocation call) => call.Value(postgreSql);

    public IReadOnlyList<PlannedNode> Plan(Invocation call, IReadOnlyList<string> hosts)
    {
        if (call.Value(standby) && PostgreSql(call) is null)
        {
            throw new UsageException("--standby needs --postgresql, since the two nodes of a pair share one journal.");
        }

        int copies = call.Value(standby) ? 2 : 1;
        return ClusterPlan.Make(call.Load(Railway), call.Value(nodes), copies, hosts, call.Value(port));
    }
}
