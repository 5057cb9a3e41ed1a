using System.Diagnostics;

namespace Tappet.TestSupport;

/// <summary>The servers that <c>.ci/services</c> starts.</summary>
internal static class Services
{
    public const string PostgreSql = "TEST_POSTGRESQL";
    public const string Mqtt = "TEST_MQTT";

    public static string Address(string variable) => Environment.GetEnvironmentVariable(variable);

    /// <param name="verb">"stop" or "start".</param>
    public static async Task PostgreSqlAsync(string verb)
    {
        using var control = Process.Start(Address("TEST_POSTGRESQL_CTL"), [verb]);
        await control.WaitForExitAsync();
    }
}
