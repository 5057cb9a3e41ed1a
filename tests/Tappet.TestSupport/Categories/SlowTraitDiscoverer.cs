using Xunit.Abstractions;
using Xunit.Sdk;

namespace Tappet.TestSupport;

/// <summary>Gives xunit the trait that the default filter in tests/Directory.Build.props leaves out.</summary>
public sealed class SlowTraitDiscoverer : ITraitDiscoverer
{
    internal const string AssemblyName = "Tappet.TestSupport";
    internal const string TypeName = $"{AssemblyName}.{nameof(SlowTraitDiscoverer)}";

    public IEnumerable<KeyValuePair<string, string>> GetTraits(IAttributeInfo traitAttribute) =>
        [new("Category", "Slow")];
}
