using Akka.Persistence.Journal;

namespace Tappet.Runtime;

/// <summary>
/// Tags each entry whose command has an idempotency key, so that a start finds the keys without reading the rest.
/// </summary>
internal sealed class KeyedCommands : IWriteEventAdapter
{
    /// <summary>There is no other tag.</summary>
    public const string Condition = "tags <> ''";

    public const string Index = $"CREATE INDEX keyed ON journal (ordering) WHERE {Condition}";

    public string Manifest(object evt) => string.Empty;

    public object ToJournal(object evt) =>
        evt is Entry { Command.IdempotencyKey.Length: > 0 } ? new Tagged(evt, ["keyed"]) : evt;
}
