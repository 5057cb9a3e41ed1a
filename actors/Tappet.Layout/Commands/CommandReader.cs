using Tappet.Layout.Text;

namespace Tappet.Layout.Commands;

/// <summary>
/// Reads the command language, which serves scenarios, counterexamples, the prompt and the API alike.
/// </summary>
internal sealed class CommandReader(Catalogue catalogue)
{
    public const double LongestTrain = 10_000;

    /// <summary>A train must be past a signal's joint long before any approach locking runs out.</summary>
    private const double SlowestTrain = 5 / 3.6;

    /// <summary>
    /// Longer patterns come before their own beginnings, since the last blank takes all that is left.
    /// </summary>
    private static readonly Form[] Forms =
    [
        .. SafeworkingForms.All,
        new("at LOCATION", line => new Command.At(line.Catalogue.Location(line[0]))),
        new("reverse|normal lever|release|switch NAME", line => line.Operate(line[0].Text, line.Find(line[1].Text, 2))),
        new("set signal NAME to EXIT", line => line.SetSignal(line[1])),
        new("set signal NAME", line => line.SetSignal(null)),
        new("cancel signal NAME", line => line.Operate(Verbs.Cancel, line.Find(Kinds.Signal, 0))),
        new("call points NAME normal|reverse|centre", line =>
            line.Operate(Verbs.Call, line.Find(Kinds.Points, 0), line[1])
        ),
        new("press button NAME for TIME", line => line.Press(line.Duration(1))),
        new("press button NAME", line => line.Press(TimeSpan.Zero)),
        new("take|restore key NAME", line => line.Operate(line[0].Text, line.Find(Kinds.Key, 1))),
        new("unlock|lock frame NAME", line => line.Operate(line[0].Text, line.Find(Kinds.Frame, 1))),
        new("turn switch NAME POSITION", line => line.Turn()),
        new("wind points NAME normal|reverse", line => line.Operate(Verbs.Wind, line.Find(Kinds.Points, 0), line[1])),
        new("clip|unclip lever|points NAME", line => line.Operate(line[0].Text, line.Find(line[1].Text, 2))),
        new("book out|in signal|points|frame NAME", line =>
            line.Operate(line[0].Is("out") ? Verbs.BookOut : Verbs.BookIn, line.Find(line[1].Text, 2))
        ),
        new("acknowledge alarm NAME", line => line.Operate(Verbs.Acknowledge, line.Find(Kinds.Alarm, 0))),
        new("authorise|cancel reset of counter NAME", line =>
            line.Operate(line[0].Is("cancel") ? Verbs.CancelReset : Verbs.AuthoriseReset, line.Find(Kinds.Counter, 1))
        ),
        new("set clock to TIME", line => new FieldCommand.SetClock(TimeOfDay(line[0]))),
        new("occupy|clear track NAME", line => new FieldCommand.Occupy(
            line.Find(Kinds.Track, 1),
            line[0].Is("occupy")
        )),
        new($"fail|repair {string.Join('|', EquipmentKinds.ThatCanFail)} NAME", line => new FieldCommand.Fail(
            line.Equipment(line[1].Text, 2),
            line[0].Is("fail")
        )),
        new("fail|repair link PLACE to PLACE", line => new Command.CutLink(
            line.Party(1),
            line.Party(2),
            line[0].Is("fail")
        )),
        new("fail|repair link PLACE", line => new Command.CutLink(line.Party(1), Party.Everyone, line[0].Is("fail"))),
        new("delay|deliver messages from PLACE to PLACE", line => new Command.DelayMessages(
            line.Party(1),
            line.Party(2),
            line[0].Is("delay")
        )),
        new("deliver messages", _ => new Command.DelayMessages(Party.Everyone, Party.Everyone, Delayed: false)),
        new("train NAME enters at signal NAME length LENGTH speed SPEED", line => Enter(line, Speed(line[3]))),
        new("train NAME enters at signal NAME length LENGTH by hand", line => Enter(line, 0)),
        new("train NAME enters at signal NAME length LENGTH", line => Enter(line, null)),
        new("train NAME cannot stop", line => new FieldCommand.Drive(line[0].Text, Driving.CannotStop)),
        new("train NAME is no longer ATTRIBUTE", line => new FieldCommand.Describe(
            line[0].Text,
            line.Catalogue.Attribute(line[1]),
            Has: false
        )),
        new("train NAME is|has ATTRIBUTE", line => new FieldCommand.Describe(
            line[0].Text,
            line.Catalogue.Attribute(line[2])
        )),
        new("train NAME passes signal at stop", line => new FieldCommand.Drive(line[0].Text, Driving.Pass)),
        new("draw up train NAME", line => new FieldCommand.Drive(line[0].Text, Driving.DrawUp)),
        new("move|inch|reverse|remove train NAME", line => new FieldCommand.Drive(
            line[1].Text,
            Enum.Parse<Driving>(line[0].Text, ignoreCase: true)
        )),
        new("divide train NAME into FRONT and REAR at LENGTH", line => new FieldCommand.Divide(
            line[0].Text,
            line[1].Text,
            line[2].Text,
            Length(line[3])
        )),
        new("couple train NAME to train NAME", line => new FieldCommand.Couple(line[0].Text, line[1].Text)),
        new("couple train NAME to TRAIN", line => new FieldCommand.Couple(line[0].Text, line[1].Text)),
        new("restart all", _ => new Command.Restart(null)),
        new("restart KIND NAME", line => new Command.Restart(line.Actor(line.Find(line.Kind(0), 1), 1))),
        new("wait TIME", line => new Command.Wait(line.Duration(0))),
        new("expect train NAME is not on|at track|signal NAME", line =>
            line.ExpectTrain(line.Find(line[2].Text, 3), negated: true)
        ),
        new("expect train NAME is on|at track|signal NAME", line =>
            line.ExpectTrain(line.Find(line[2].Text, 3), negated: false)
        ),
        new("expect train NAME is not moving|standing|gone", line => new Command.ExpectTrain(
            line[0].Text,
            line[1].Text,
            null,
            Negated: true
        )),
        new("expect train NAME is moving|standing|gone", line => new Command.ExpectTrain(
            line[0].Text,
            line[1].Text,
            null,
            Negated: false
        )),
        new("expect KIND NAME is|are not STATE", line => line.Expect(negated: true)),
        new("expect KIND NAME is|are STATE", line => line.Expect(negated: false)),
    ];

    private readonly FormMatcher matcher = new(catalogue, Forms);

    /// <summary>Every form of line, for help.</summary>
    public static IEnumerable<string> Patterns =>
        Forms.Select(form => form.Pattern).Append("COMMAND from LOCATION").Append("refuse COMMAND");

    /// <summary>Reads one line, and gives null for one that is blank or only a comment.</summary>
    /// <param name="at">The location that settles ambiguous names.</param>
    /// <param name="comments">By default, as in a scenario.</param>
    /// <exception cref="NotUnderstoodException">
    /// It is not in the language, or names what the railway does not have.
    /// </exception>
    public Command? Read(string text, string? at, CommentsAfterText comments = CommentsAfterText.Spaced)
    {
        var finder = new CommentFinder(matcher, text, comments);
        var words = Words.Of(text, (before, index) => finder.StartsComment(WithoutRefuse(before), index));
        if (words.Count == 0)
        {
            return null;
        }

        if (!words[0].Is("refuse"))
        {
            return Read(words, at);
        }

        var first = words[0];
        var inner = words.Count > 1 ? Read(words[1..], at) : null;
        if (inner is not (Command.Operate or Command.Press or FieldCommand))
        {
            throw first.Fault("\"refuse\" needs a command that can be refused", "For example: refuse reverse lever 10");
        }

        return new Command.Refuse(inner);
    }

    private static List<Word> WithoutRefuse(List<Word> words) =>
        words.Count > 0 && words[0].Is("refuse") ? words[1..] : words;

    private static FieldCommand.Enter Enter(MatchedLine line, double? speed)
    {
        const string Fix = "Put it after the length.";
        var train = line.Blank(0);
        train.RefuseClause("by hand", Fix);
        if (train.Parts is [_, .., _, var last] && Quantities.TrySpeed(last.Text, out _, out _))
        {
            train.RefuseClause("speed", Fix);
        }

        return new(Length: Length(line[2]), Train: line[0].Text, Signal: line.Find(Kinds.Signal, 1), Speed: speed);
    }

    private static void CheckLength(List<Word> words, FormMatch? match)
    {
        var texts = match?.Blanks.Where(blank => blank.IsFreeText).ToList() ?? [];
        if (texts.Find(text => text.Whole.Text.Length > Words.LongestText) is { } longest)
        {
            throw longest.Whole.Fault($"a name or reason is at most {Words.LongestText} characters", "Shorten it.");
        }

        int inTexts = texts.Sum(text => text.Parts[^1].End - text.Parts[0].Column);
        if (words[^1].End - 1 - inTexts > Words.LongestText)
        {
            throw Words.TooLong(words[^1]);
        }
    }

    private static TimeOnly TimeOfDay(Word word) =>
        TimesOfDay.TryRead(word.Text, out var time, out string problem) ? time : throw word.Fault(problem);

    private static double Length(Word word)
    {
        if (!Quantities.TryLength(word.Text, out double length, out string problem))
        {
            throw word.Fault(problem);
        }

        if (length is < 1 or > LongestTrain)
        {
            throw word.Fault($"a train is from 1m to {LongestTrain}m long");
        }

        return length;
    }

    private static double Speed(Word word)
    {
        if (!Quantities.TrySpeed(word.Text, out double speed, out string problem))
        {
            throw word.Fault(problem);
        }

        if (speed < SlowestTrain - 1e-9)
        {
            throw word.Fault(
                "a train runs at 5km/h or more",
                "For one that moves only when told, write \"by hand\" in place of the speed."
            );
        }

        return speed;
    }

    private Command Read(List<Word> words, string? at)
    {
        var match = matcher.Match(words);
        CheckLength(words, match);
        if (match is null)
        {
            throw NoFormFits(words);
        }

        var command = match.Form.Read(new MatchedLine(catalogue, match, at));
        return match.From is { } place ? OrderedFrom(command, place) : command;
    }

    /// <summary>The same order, as given from another location.</summary>
    private Command.Operate OrderedFrom(Command command, Word place)
    {
        string location = catalogue.Location(place);
        if (command is Command.Operate { Order: { From: "" } order })
        {
            var wanted = order with { From = location };
            var offered = catalogue.OrdersFor(order.Item).FirstOrDefault(each => each.Order == wanted);
            if (offered is not null)
            {
                return offered with { Order = offered.Order with { Particulars = order.Particulars } };
            }
        }

        throw place.Fault(
            $"this cannot be ordered from {location}",
            "Leave out \"from\", or name a location in the box's \"worked-from\". "
                + "If it is part of a name or a reason, put that in quotes."
        );
    }

    private static NotUnderstoodException NoFormFits(List<Word> words)
    {
        var first = words[0];
        var alike = FormsLike(words);
        if (alike.Length == 0)
        {
            var verbs = Patterns.SelectMany(pattern => pattern.Split(' ')[0].Split('|')).Distinct();
            return first.Fault(
                $"no command begins with {Spelling.Quote(first.Text)}",
                Spelling.DidYouMean(first.Text, verbs)
            );
        }

        string line = Words.Join(words).Text;
        string patterns = string.Join("; or: ", alike.Select(form => form.Pattern));
        return first.Fault($"{Spelling.Quote(line)} is not a whole command", $"Write: {patterns}");
    }

    /// <summary>The forms that begin as the line does, or the few of them that its second word picks out.</summary>
    private static Form[] FormsLike(List<Word> words)
    {
        var sameFirstWord = Array.FindAll(Forms, form => form.Has(0, words[0]));
        var sameSecondWord = Array.FindAll(sameFirstWord, form => words.Count > 1 && form.Has(1, words[1]));
        if (sameSecondWord.Length > 0)
        {
            return sameSecondWord;
        }

        var anySecondWord = Array.FindAll(sameFirstWord, form => char.IsUpper(form.Parts[1][0]));
        return anySecondWord.Length > 0 ? anySecondWord : sameFirstWord;
    }
}
