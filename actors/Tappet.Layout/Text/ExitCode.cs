namespace Tappet.Layout.Text;

internal enum ExitCode
{
    Fine = 0,

    /// <summary>A failed scenario, a violated property or an unsafe drill.</summary>
    Finding = 1,

    /// <summary>Bad input or usage.</summary>
    BadInput = 2,

    Undecided = 3,
}
