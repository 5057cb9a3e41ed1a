using Tappet.Layout.Routing;
using Tappet.Layout.Text;

namespace Tappet.Layout.Commands;

/// <summary>
/// The commands for blocking, pilot staffs and authorities, which carry people's own words as well as names.
/// </summary>
internal static class SafeworkingForms
{
    private const string Blockable = "signal|points|release|section";
    private const string RequestOrder = "Write the number, then \"for HOLDER\", then the limits.";

    private static readonly string Request = $"request {string.Join('|', Variable.ValuesOf<AuthorityKind>())} NUMBER";

    public static IReadOnlyList<Form> All { get; } =
    [
        new($"block {Blockable} NAME by HOLDER because REASON", line =>
            Block(line, Verbs.Block, Key(line[2]), line[3].Text)
        ),
        new($"block {Blockable} NAME because REASON by HOLDER", line =>
            Block(line, Verbs.Block, Key(line[3]), line[2].Text)
        )
        {
            // Without quotes, "by" may be more of the reason.
            OnlyIf = blanks => blanks[2].IsQuoted || blanks[3].IsQuoted,
        },
        new($"block {Blockable} NAME because REASON", BlockWithoutHolder),
        new($"block {Blockable} NAME by HOLDER", line => BlockWithoutReason(line, Verbs.Block)),
        new($"unblock {Blockable} NAME by HOLDER", line => BlockWithoutReason(line, Verbs.Unblock)),
        new($"block|unblock {Blockable} NAME", line => line.Operate(line[0].Text, line.Find(line[1].Text, 2))),
        new("give staff NAME to HOLDER", line => Staff(line, Verbs.Give, "to")),
        new("return staff NAME by HOLDER", line => Staff(line, Verbs.Return, "by")),
        new("make|split|give|return staff NAME", line => line.Operate(line[0].Text, line.Find(Kinds.Staff, 1))),
        new($"{Request} for HOLDER between LIMIT and LIMIT via track NAME", line =>
            Between(line, line[3], line[4], line.Find(Kinds.Track, 5))
        ),
        new($"{Request} for HOLDER via track NAME between LIMIT and LIMIT", line =>
            Between(line, line[4], line[5], line.Find(Kinds.Track, 3))
        ),
        new($"{Request} for HOLDER between LIMIT and LIMIT", line => Between(line, line[3], line[4], via: null)),
        new($"{Request} for HOLDER on section NAME", OnSection),
        new(Request, RequestWithoutLimits),
        new("add track NAME to authority NUMBER", Add),
        new("confirm track NAME clear", line =>
            line.Operate(Verbs.Confirm, line.Find(Kinds.Track, 0), line[0] with { Text = "clear" })
        ),
        new("confirm NAME for authority NUMBER", line => Numbered(line, Verbs.Confirm, 1, line[0])),
        new("issue authority NUMBER", line => Numbered(line, Verbs.Issue, 0, null)),
        new("give up authority NUMBER", line => Numbered(line, Verbs.GiveUp, 0, null)),
        new("expect authority NUMBER is not STATE", line => Expect(line, negated: true)),
        new("expect authority NUMBER is STATE", line => Expect(line, negated: false)),
    ];

    /// <summary>Writes an order for an area that was not read from a line.</summary>
    public static string Write(Order order, Catalogue catalogue)
    {
        string number = Catalogue.Quoted(order.Particulars?.Key ?? "1");
        string authority = $"{number} in area {catalogue.NameOf(order.Item)}";
        return order.Verb switch
        {
            Verbs.Request => $"request {order.Argument} {authority}",
            Verbs.Add => $"add track {catalogue.NameOf(TrackAt(order.Argument))} to authority {number}",
            Verbs.Confirm => $"confirm {order.Argument} for authority {authority}",
            _ => $"{order.Verb} authority {authority}",
        };

        Item TrackAt(string path) => catalogue.Scheme.Tracks.First(track => track.Id.Path == path).Id;
    }

    /// <summary>A holder or a number, by which a docket is found again.</summary>
    private static string Key(Word word)
    {
        string key = word.Text.Trim();
        if (key.Length == 0)
        {
            throw word.Fault("a holder or number cannot be empty", "Write it between the quotes.");
        }

        if (key.Contains(Docket.Separator, StringComparison.Ordinal))
        {
            throw word.Fault(
                "a holder or number cannot have a colon with a space after it",
                "Leave out the space, or use a comma or a dash."
            );
        }

        if (key.Any(char.IsControl))
        {
            throw word.Fault(
                $"{Spelling.Quote(key)} has a tab or other control character, which a holder or number cannot have",
                "Use a space instead."
            );
        }

        return key;
    }

    private static Command.Operate With(Command.Operate operate, Particulars particulars) =>
        operate with
        {
            Order = operate.Order with { Particulars = particulars },
        };

    private static Command.Operate Block(MatchedLine line, string verb, string holder, string reason)
    {
        var item = line.Find(line[0].Text, 1);
        string because = reason.Length == 0 ? "" : $" because {Words.InQuotes(reason)}";
        string written = $"{verb} {item.Kind} {line.Catalogue.NameOf(item)} by {Words.InQuotes(holder)}{because}";
        return With(line.Operate(verb, item), new(holder, reason) { Line = written });
    }

    private static Command.Operate BlockWithoutReason(MatchedLine line, string verb)
    {
        string fix = verb == Verbs.Block ? "Give a reason after it." : "Leave it out, since only a block has a reason.";
        line.Blank(2).RefuseClause("because", fix);
        return Block(line, verb, Key(line[2]), string.Empty);
    }

    /// <summary>
    /// "Hit by a truck" is all reason. "Rail out by Gang 1" may not be, and if it were taken so, the signaller would
    /// hold a block that the gang took for its own.
    /// </summary>
    private static Command.Operate BlockWithoutHolder(MatchedLine line)
    {
        var words = line.Blank(2).Parts;
        for (int by = 1; by < words.Length - 1; by++)
        {
            string rest = new Blank(Filling.Holder, words[(by + 1)..]).Whole.Text;
            if (words[by].Is("by") && LooksLikeName(rest))
            {
                throw words[by]
                    .Fault(
                        $"{Spelling.Quote(rest)} could be the holder, or part of the reason",
                        "Put the holder before \"because\". If it is part of the reason, put the whole reason in quotes."
                    );
            }
        }

        return Block(line, Verbs.Block, Blocking.Signaller, line[2].Text);
    }

    private static bool LooksLikeName(string text) =>
        !char.IsLower(text.FirstOrDefault()) || text.Any(letter => char.IsDigit(letter) || letter == '#');

    private static Command.Operate Staff(MatchedLine line, string verb, string preposition)
    {
        var staff = line.Find(Kinds.Staff, 0);
        var operate = line.Operate(verb, staff);
        string holder = Key(line[1]);
        string written = $"{verb} staff {line.Catalogue.NameOf(staff)} {preposition} {Words.InQuotes(holder)}";
        return With(operate, new(holder) { Line = written });
    }

    /// <summary>An authority's number. A clause that is still in it names no place, or is given twice.</summary>
    private static string Number(MatchedLine line, int blank)
    {
        var number = line.Blank(blank);
        int area = number.IndexOf("in area");
        if (area >= 0 && number.Parts[(area + 2)..] is [_, ..] name)
        {
            // This says which area was most likely meant.
            line.Catalogue.Find(Kinds.Area, Words.Join(name), line.At);
        }

        number.RefuseClause("in area", "Name one area, after the number.");
        number.RefuseClause("from", "Name one of the railway's locations after it.");
        return Key(line[blank]);
    }

    /// <summary>The area may be left out if there is only one, or only one where the command is given.</summary>
    private static (Item Area, string Number) Authority(MatchedLine line, int blank)
    {
        string number = Number(line, blank);
        return (line.Area ?? ImpliedArea(line, line[blank]).Id, number);
    }

    private static Area ImpliedArea(MatchedLine line, Word number)
    {
        var areas = line.Catalogue.Scheme.Areas;
        if (areas.Count == 0)
        {
            throw number.Fault("this railway has no areas, so it has no authorities", "Declare one in \"areas\".");
        }

        bool IsHere(Area area) => area.Tracks.Any(track => track.Location == line.At);
        var candidates = areas.Count == 1 ? areas : [.. areas.Where(IsHere)];
        if (candidates is [var only])
        {
            return only;
        }

        throw number.Fault(
            $"authority {number.Text} could be in any of several areas",
            $"Add \"in area\" and one of: {string.Join(", ", areas.Select(area => area.Id.Name))}."
        );
    }

    private static Command.Operate Numbered(MatchedLine line, string verb, int blank, Word? argument)
    {
        var (area, number) = Authority(line, blank);
        return With(line.Operate(verb, area, argument), new(number));
    }

    private static Command.Operate RequestWithoutLimits(MatchedLine line)
    {
        line.Blank(1).RefuseClause("for", RequestOrder);
        RefuseLimitsInNumber(line);
        return Numbered(line, Verbs.Request, 1, line[0]);
    }

    private static void RefuseLimitsInNumber(MatchedLine line)
    {
        line.Blank(1).RefuseClause("between", RequestOrder);
        line.Blank(1).RefuseClause("on section", RequestOrder);
        line.Blank(1).RefuseClause("via track", RequestOrder);
    }

    private static Area AreaOf(MatchedLine line, IReadOnlyList<Item> tracks, Word blamed)
    {
        var areas = tracks
            .GroupBy(track => line.Catalogue.Scheme.Areas.FirstOrDefault(area => area.Tracks.Contains(track)))
            .ToList();
        if (areas.Find(each => each.Key is null) is { } outside)
        {
            throw blamed.Fault($"{outside.First()} is in no area, so nobody here can issue an authority over it");
        }

        if (areas is [{ Key: { } only }])
        {
            if (line.Area is { } named && named != only.Id)
            {
                throw blamed.Fault($"{tracks[0]} is in {only.Id}, not {named}", "Name that area, or leave it out.");
            }

            return only;
        }

        throw blamed.Fault(
            $"these limits reach from {areas[0].Key?.Id} into {areas[1].Key?.Id} at {areas[1].First()}",
            "Take an authority on each side of the boundary."
        );
    }

    private static Command.Operate Add(MatchedLine line)
    {
        var track = line.Find(Kinds.Track, 0);
        var area = AreaOf(line, [track], line[0]);
        var add = line.Operate(Verbs.Add, area.Id, line[0] with { Text = track.Path });
        return With(add, new(Number(line, 1)));
    }

    private static Item Limit(MatchedLine line, Word word)
    {
        if (word.AsKindAndName() is var (kind, name) && kind is Kinds.Signal or Kinds.Points or Kinds.Track)
        {
            return line.Catalogue.Find(kind, name, line.At);
        }

        throw word.Fault(
            $"{Spelling.Quote(word.Text)} is not a limit",
            "Write signal NAME, points NAME or track NAME. Put a holder in quotes if it has the word \"between\"."
        );
    }

    private static Command.Operate Between(MatchedLine line, Word first, Word second, Item? via)
    {
        var one = Limit(line, first);
        var other = Limit(line, second);
        string Named(Item item) => $"{item.Kind} {line.Catalogue.NameOf(item)}";
        string limits = $"between {Named(one)} and {Named(other)}{(via is null ? "" : $" via {Named(via)}")}";
        var tracks = new Limits(line.Catalogue.Scheme).Between(one, other, via);
        if (tracks.Count == 0)
        {
            const string Advice = "Name two places on one line, with at least one whole track between them.";
            throw first.Fault($"no track lies {limits}", Advice);
        }

        return Over(line, tracks, limits);
    }

    private static Command.Operate OnSection(MatchedLine line)
    {
        var section = line.Find(Kinds.Section, 3);
        var tracks = line.Catalogue.Scheme.Sections.First(each => each.Id == section).Tracks;
        return Over(line, tracks, $"on section {line.Catalogue.NameOf(section)}");
    }

    private static Command.Operate Over(MatchedLine line, IReadOnlyList<Item> tracks, string limits)
    {
        RefuseLimitsInNumber(line);
        line.Blank(2).RefuseClause("via track", "Give it once, and only with \"between\".");
        var area = AreaOf(line, tracks, line[3]).Id;
        var kind = line[0].Text;
        var number = Number(line, 1);
        var holder = Key(line[2]);
        var request = line.Operate(Verbs.Request, area, line[0]);
        string names = string.Join(", ", tracks.Select(track => track.Name));
        var additions = tracks.Select(track => new Order(Verbs.Add, area, track.Path) { Particulars = new(number) });
        var particulars = new Particulars(number, $"{kind} for {holder} {limits} (tracks {names})")
        {
            Then = [.. additions],
            Line = $"request {kind} {Catalogue.Quoted(number)} for {Words.InQuotes(holder)} {limits}",
        };
        return With(request, particulars);
    }

    private static Command.Expect Expect(MatchedLine line, bool negated)
    {
        var (area, number) = Authority(line, 0);
        var word = line[1];
        string state = Spelling.Key(word.Text);
        if (!Signalling.Authority.States.Contains(state))
        {
            throw word.Fault(
                $"an authority is never {Spelling.Quote(word.Text)}",
                Spelling.DidYouMean(state, Signalling.Authority.States)
            );
        }

        return new(area, state, [state], negated) { Number = number };
    }
}
