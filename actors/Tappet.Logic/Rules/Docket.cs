namespace Tappet.Logic;

/// <summary>What an order says beyond its finite part.</summary>
/// <param name="Key">Says which docket is meant: a holder's name, or an authority's number.</param>
/// <param name="Text">Is written on a docket that the order opens.</param>
internal sealed record Particulars(string Key, string Text = "")
{
    /// <summary>Further orders for the same docket, which are obeyed in the same step if this one is.</summary>
    public IReadOnlyList<Order> Then { get; init; } = [];

    /// <summary>The whole command, as it would be written.</summary>
    public string? Line { get; init; }
}

/// <summary>
/// One of a few alike places, such as the blocks on a signal, on which people's words are written. The words choose
/// which place an order is for, and no guard can read them, so a proof for every choice is a proof for any words.
/// </summary>
/// <param name="Index">Its place among its machine's dockets.</param>
/// <param name="Item">What the orders for it name.</param>
/// <param name="Name">Unique in its machine.</param>
/// <param name="Unnamed">The key of an order that gives none.</param>
internal sealed record Docket(int Index, Item Item, string Name, Expr InUse, string Unnamed)
{
    public const string FactKind = "Noted";

    /// <summary>It ends the key in a note, so no key may hold it.</summary>
    public const string Separator = ": ";

    /// <summary>The docket in use that has this key, if any.</summary>
    public static Docket? Find(Machine machine, Item item, string? key, IReadOnlyList<string> notes) =>
        machine.Dockets.FirstOrDefault(docket =>
            docket.Item == item
            && notes[docket.Index].Split(Separator)[0].Equals(key ?? docket.Unnamed, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>
    /// The rules of a docket that has the order's key, or else those that open one which is not in use.
    /// </summary>
    public static Func<Rule, bool> Eligible(Machine machine, Order order, IReadOnlyList<string> notes)
    {
        var found = Find(machine, order.Item, order.Particulars?.Key, notes);
        return rule =>
            rule.Docket is not { } docket
            || (found is null ? rule.Opens && notes[docket.Index].Length == 0 : docket == found);
    }

    public string NoteFor(Order order) =>
        order.Particulars switch
        {
            null => Unnamed,
            { Text: "" } given => given.Key,
            var given => given.Key + Separator + given.Text,
        };
}
