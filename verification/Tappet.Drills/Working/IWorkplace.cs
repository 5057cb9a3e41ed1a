namespace Tappet.Drills;

/// <summary>A railway as its operators have it, whether simulated or on real processes.</summary>
internal interface IWorkplace
{
    TimeSpan Now { get; }

    /// <summary>Gives an order or presses a button.</summary>
    /// <param name="answered">Is told later whether it was accepted. It is never told if the answer is lost.</param>
    void Give(Command command, Action<bool>? answered = null);

    /// <summary>The state of an item in the words that "expect" uses.</summary>
    string Shown(Item item);

    bool ShowsProceed(Item signal);

    /// <summary>Null once it has left the railway.</summary>
    Whereabouts? Find(string train);

    /// <summary>Puts a train on if the model's assumptions allow it now.</summary>
    bool TryEnter(string train, Signal signal, int length);

    void Remove(string train);
}

/// <param name="Head">The track that a train's head is on.</param>
/// <param name="Tail">The track that its tail is on.</param>
internal readonly record struct Whereabouts(Item Head, Item Tail, bool IsMoving)
{
    public override string ToString() => $"{(IsMoving ? "moving" : "standing")} on {Head.Name}";
}
