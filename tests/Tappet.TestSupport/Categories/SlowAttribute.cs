using Xunit.Sdk;

namespace Tappet.TestSupport;

/// <summary>
/// Marks a test, or a class of tests, that starts processes or runs a campaign of seeds. Plain <c>dotnet test</c>
/// leaves it out, and <c>.ci/services dotnet test --filter Category=Slow</c> runs it.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
[TraitDiscoverer(SlowTraitDiscoverer.TypeName, SlowTraitDiscoverer.AssemblyName)]
public sealed class SlowAttribute : Attribute, ITraitAttribute;
