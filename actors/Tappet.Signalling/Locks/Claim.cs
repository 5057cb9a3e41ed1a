using System.Runtime.CompilerServices;

namespace Tappet.Signalling;

internal enum Phase
{
    Idle,
    Requested,
    Withdrawn,
}

/// <summary>
/// An owner's answer to a claim. It only ever moves down this list, until the claim is withdrawn and it goes back to
/// free.
/// </summary>
internal enum Answer
{
    Free,

    /// <summary>Final: nothing follows it.</summary>
    Denied,

    /// <summary>Waiting for a claim of lower priority, which may yet give way.</summary>
    Queued,

    /// <summary>Reserved, and being made ready: the points are moving, or the booms are coming down.</summary>
    Reserved,

    Granted,

    /// <summary>Still held, and its purpose is being served: a train has entered the track.</summary>
    Used,
}

/// <summary>
/// A lock that one actor asks of another, by a four-phase handshake: request, answer, withdraw, release.
/// The requester withdraws only after hearing an answer, and asks again only after hearing the release, so an
/// answer is always to the present request. The owner lets go only on hearing the withdrawal, never by timeout.
/// </summary>
internal sealed class Claim
{
    private readonly MachineBuilder requester;
    private readonly MachineBuilder owner;
    private readonly Choice<Phase> phase;
    private readonly Choice<Answer> answer;
    private readonly Wire request;
    private readonly Wire reply;

    /// <param name="holder">Who or what the lock is for, unique among the requester's claims on this owner.</param>
    /// <param name="kind">Begins the names of the facts in the journal.</param>
    public Claim(MachineBuilder requester, MachineBuilder owner, string holder, string kind = "Lock")
    {
        this.requester = requester;
        this.owner = owner;
        Holder = requester.Item.Location == owner.Item.Location ? holder : $"{holder} at {requester.Item.Location}";
        Name = $"claim on {owner.Item.SeenFrom(requester.Item)} for {holder}";
        phase = requester.Stored<Phase>(Name, $"{kind}Claimed");
        answer = owner.Stored<Answer>($"answer to {Holder}", $"{kind}Answered");
        request = owner.Hears(requester, Name, Selection.Of(IsRequested));
        reply = requester.Hears(owner, Name, Selection.Of(answer.Variable));

        requester.Rule("note release", Name).When(IsWithdrawn).When(Heard(Answer.Free)).Then(phase.Becomes(Phase.Idle));
    }

    public string Name { get; }

    /// <summary>Who holds it, as the owner would say.</summary>
    public string Holder { get; }

    public Expr IsIdle => phase.Is(Phase.Idle);

    public Expr IsRequested => phase.Is(Phase.Requested);

    public Expr IsWithdrawn => phase.Is(Phase.Withdrawn);

    /// <summary>Only for a claim that <see cref="IsIdle"/>.</summary>
    public Assignment Request => phase.Becomes(Phase.Requested);

    /// <summary>The requester knows that it holds the lock.</summary>
    public Expr HeardGranted => IsRequested & Heard(Answer.Granted, Answer.Used);

    /// <summary>The owner knows that it is asked for.</summary>
    public Expr Wanted => request.View.Is(1);

    /// <summary>The owner knows that it is no longer asked for.</summary>
    public Expr Unwanted => request.View.Is(0);

    /// <summary>The owner has it reserved, granted or in use.</summary>
    public Expr IsHeld => Answered(Answer.Reserved, Answer.Granted, Answer.Used);

    /// <summary>The owner has it granted or in use.</summary>
    public Expr IsGranted => Answered(Answer.Granted, Answer.Used);

    public Expr Heard(params ReadOnlySpan<Answer> answers) => new Choice<Answer>(reply.View).Is(answers);

    public Expr Answered(params ReadOnlySpan<Answer> answers) => answer.Is(answers);

    /// <summary>The requester's rule for letting go.</summary>
    public void WithdrawWhen(
        string rule,
        Expr first,
        Expr? second = null,
        Expr? third = null,
        [CallerArgumentExpression(nameof(first))] string firstSource = "",
        [CallerArgumentExpression(nameof(second))] string secondSource = "",
        [CallerArgumentExpression(nameof(third))] string thirdSource = ""
    )
    {
        var answerHeard = Heard(Answer.Denied, Answer.Queued, Answer.Reserved, Answer.Granted, Answer.Used);
        requester
            .Rule(rule, Name)
            .When(IsRequested)
            .When(answerHeard)
            .When(first, firstSource)
            .When(second ?? Expr.True, secondSource)
            .When(third ?? Expr.True, thirdSource)
            .Then(phase.Becomes(Phase.Withdrawn));
    }

    /// <summary>
    /// Starts the owner's rule for giving its first answer, or for moving on from one of <paramref name="from"/>.
    /// </summary>
    public RuleDraft Answering(string rule, params ReadOnlySpan<Answer> from) =>
        owner.Rule(rule, Holder).When(Wanted).When(from.IsEmpty ? Answered(Answer.Free) : Answered(from), "in turn");

    public Assignment Becomes(Answer next) => answer.Becomes(next);

    /// <summary>The owner's rule for letting go, once the claim is withdrawn and nothing else keeps it.</summary>
    public void ReleaseUnless(Expr kept) =>
        owner.Rule("release", Holder).When(Unwanted).Unless(kept).Then(answer.Becomes(Answer.Free));

    /// <summary>
    /// Each stage of the handshake is where the one before it is or has been. A forgotten view says nothing.
    /// </summary>
    public IEnumerable<Lemma> Lemmas()
    {
        var askedInSlot = request.Slot.Is(1);
        var answered = !Answered(Answer.Free);
        var inSlot = new Choice<Answer>(reply.Slot);
        var answerInSlot = !inSlot.Is(Answer.Free) & !reply.Slot.Is(reply.Unknown);
        var answerHeard = !Heard(Answer.Free) & !reply.View.Is(reply.Unknown);

        yield return new(
            $"{Name}: idle",
            IsIdle.Implies(!askedInSlot & !Wanted & !answered & !answerInSlot & !answerHeard)
        );
        yield return new(
            $"{Name}: requested",
            IsRequested.Implies(
                Wanted.Implies(askedInSlot)
                    & answered.Implies(askedInSlot & !Unwanted)
                    & answerInSlot.Implies(answered)
                    & answerHeard.Implies(answerInSlot)
            )
        );
        yield return new(
            $"{Name}: withdrawn",
            IsWithdrawn.Implies(
                askedInSlot.Implies(!Unwanted & answered)
                    & Wanted.Implies(answered)
                    & answered.Implies(answerInSlot)
                    & answerInSlot.Implies(!Heard(Answer.Free))
            )
        );

        Answer[][] stages =
        [
            [Answer.Denied],
            [Answer.Reserved, Answer.Granted, Answer.Used],
            [Answer.Granted, Answer.Used],
        ];
        var neverAhead = stages.Select(stage =>
            Heard(stage).Implies(inSlot.Is(stage)) & inSlot.Is(stage).Implies(Answered(stage))
        );
        yield return new($"{Name}: answers are not taken back", IsRequested.Implies(Expr.All(neverAhead)));
    }
}
