using System.CommandLine;
using System.Globalization;
using Tappet.Layout.Text;

namespace Tappet.App.Cli;

internal sealed class TimeoutOption : Option<string>
{
    /// <summary>About the longest that a timer can be set for.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromDays(40);

    public TimeoutOption()
        : base("--timeout")
    {
        Description = "Stop after this long, such as 90s or 5m. Whatever is not yet decided is undecided.";
        HelpName = "TIME";
    }

    /// <summary>Starts the clock.</summary>
    public CancellationTokenSource Start(Invocation call)
    {
        if (call.Value(this) is not { } given)
        {
            return new();
        }

        bool isBare = decimal.TryParse(given, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out _);
        if (!Quantities.TryDuration(isBare ? given + "s" : given, out var limit, out _))
        {
            throw new UsageException(
                $"--timeout needs a time such as 90s or 5m, or a number of seconds, not {Spelling.Quote(given)}."
            );
        }

        return new(limit < Longest ? limit : Longest);
    }
}
