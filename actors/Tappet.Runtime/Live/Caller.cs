using Tappet.Layout.Commands;

namespace Tappet.Runtime;

/// <summary>Someone who has logged in.</summary>
/// <param name="Locations">Those that a signaller works.</param>
internal sealed record Caller(string Name, UserRole Rank, IReadOnlyList<string> Locations)
{
    /// <summary>Why they may not give a command, or null if they may.</summary>
    public string? Objection(Command command) =>
        Rank switch
        {
            UserRole.Administrator => null,
            UserRole.Signaller => ObjectionToSignaller(command),
            _ => $"{Name} is a viewer, and may give no command",
        };

    private string? ObjectionToSignaller(Command command)
    {
        var item = command switch
        {
            Command.Operate operate => operate.Order.Item,
            Command.Press press => press.Button,
            _ => null,
        };
        if (item is null)
        {
            return $"{Name} is a signaller, and only an administrator may do that";
        }

        return Locations.Contains(item.Location) ? null : $"{Name} is not a signaller for {item.Location}";
    }
}

internal enum UserRole
{
    Viewer,
    Signaller,
    Administrator,
}
