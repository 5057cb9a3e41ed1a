using Xunit;
using Xunit.Sdk;

namespace Tappet.TestSupport;

/// <summary>
/// A test that needs more than the .NET SDK, such as a browser or a database. It is in the category of
/// <see cref="SlowAttribute"/>. It is skipped where its program is missing, which fails <c>.ci/run</c>.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
[TraitDiscoverer(SlowTraitDiscoverer.TypeName, SlowTraitDiscoverer.AssemblyName)]
public abstract class OutsideProgramFactAttribute : FactAttribute, ITraitAttribute
{
    protected OutsideProgramFactAttribute(bool isAvailable, string skipReason) =>
        Skip = isAvailable ? null : skipReason;
}
