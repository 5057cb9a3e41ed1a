// Several nodes at once already fill a small machine, and more would miss their heartbeats.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Tappet.Cluster.Tests;

/// <summary>A test that needs the server whose address is in an environment variable.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class NeedsAttribute(string variable)
    : OutsideProgramFactAttribute(
        Services.Address(variable) is not null,
        $"{variable} is not set. Run: .ci/services dotnet test --filter Category=Slow"
    );
