// Several nodes at once already fill a small machine, and more would miss their heartbeats.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Tappet.Cluster.Tests;

/// <summary>A test that is skipped unless the variable that gives its server is set.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class NeedsAttribute : FactAttribute
{
    public NeedsAttribute(string variable) =>
        Skip = Services.Address(variable) is null ? $"{variable} is not set. Run: .ci/services dotnet test" : null;
}
