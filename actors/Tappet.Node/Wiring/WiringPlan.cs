namespace Tappet.Node;

/// <summary>
/// Real equipment in place of the simulated field. Inputs and outputs are known by their places in these lists.
/// </summary>
/// <param name="Carrier">What carries its messages, for a sentence such as "Nothing is heard from the broker".</param>
internal sealed record WiringPlan(string Carrier, IReadOnlyList<Item> Inputs, IReadOnlyList<Item> Outputs)
{
    /// <summary>How long an input may go unrepeated.</summary>
    public TimeSpan Silence { get; init; } = Contact.Limit;

    /// <summary>Inputs that nothing watches, and the value that each is taken to have.</summary>
    public IReadOnlyList<(Item Item, byte Value)> Fixed { get; init; } = [];
}
