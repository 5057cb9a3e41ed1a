namespace Tappet.Layout.Text;

/// <summary>The input is at fault, not the program: show the faults and no stack trace.</summary>
internal sealed class BadInputException(IReadOnlyList<Fault> faults) : Exception(string.Join('\n', faults))
{
    public BadInputException(Place place, string message, string? suggestion = null)
        : this([new Fault(place, message, suggestion)]) { }

    public IReadOnlyList<Fault> Faults { get; } = faults;
}
