namespace Tappet.Runtime;

/// <summary>
/// What a node shows, and its latest changes in a ring. Readers fetch from the ring at their own pace,
/// so nothing is queued for them and none can slow a writer.
/// </summary>
internal sealed class Indications
{
    public const int Kept = 4096;

    private readonly Lock gate = new();
    private readonly OrderedDictionary<Item, ItemState> items = [];
    private readonly SortedDictionary<int, IReadOnlyList<Note>> notes = [];
    private readonly News[] ring = new News[Kept];
    private NodeStatus status = new(Health.Starting);
    private FieldView field = new([], []);
    private TaskCompletionSource? awaited;
    private long latest;

    public NodeStatus Status => Volatile.Read(ref status);

    private List<Note> AllNotes => [.. notes.Values.SelectMany(own => own)];

    public NodePicture Picture()
    {
        lock (gate)
        {
            return new(latest, status, [.. items.Values], field) { Notes = AllNotes };
        }
    }

    public void Show(News news)
    {
        lock (gate)
        {
            switch (news)
            {
                case ItemState item when item != items.GetValueOrDefault(item.Item):
                    items[item.Item] = item;
                    break;
                case ActorNotes own when !own.Notes.SequenceEqual(notes.GetValueOrDefault(own.Actor, [])):
                    notes[own.Actor] = own.Notes;
                    news = new NoteList(AllNotes);
                    break;
                case NodeStatus next when next != status:
                    status = next;
                    break;
                case FieldView view:
                    field = view;
                    break;
                default:
                    return;
            }

            latest++;
            ring[latest % Kept] = news;
            awaited?.SetResult();
            awaited = null;
        }
    }

    /// <summary>
    /// The news that follows a number, or null if it is no longer all kept or there has been no such number.
    /// </summary>
    public IReadOnlyList<News>? After(long number)
    {
        lock (gate)
        {
            if (number < 0 || number > latest || latest - number > Kept)
            {
                return null;
            }

            return [.. Enumerable.Range(1, (int)(latest - number)).Select(step => ring[(number + step) % Kept])];
        }
    }

    /// <summary>Completes when there is news after a number.</summary>
    public Task WhenAfter(long number)
    {
        lock (gate)
        {
            if (latest > number)
            {
                return Task.CompletedTask;
            }

            awaited ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            return awaited.Task;
        }
    }
}
