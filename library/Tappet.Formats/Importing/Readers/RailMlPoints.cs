using System.Xml.Linq;

namespace Tappet.Formats.Importing.Readers;

/// <summary>Gathers railML's relations into junctions, and finds the switches that choose between them.</summary>
internal sealed class RailMlPoints
{
    private readonly RailMlDocument document;
    private readonly XmlFile xml;
    private readonly Survey survey;
    private readonly ILookup<XElement, XElement> interlocked;
    private readonly Dictionary<XElement, JunctionWay> passages = [];
    private readonly HashSet<(RailEnd, RailEnd)> joined = [];

    /// <summary>For each switch whose branches are known, the one that is normal.</summary>
    private readonly Dictionary<XElement, string> normalCourses = [];

    public RailMlPoints(RailMlDocument document, RailMlNetwork network, Survey survey)
    {
        this.document = document;
        xml = document.Xml;
        this.survey = survey;
        interlocked = document.All("switchIL").Concat(document.All("derailerIL")).ToLookup(document.InfrastructureOf);
        var sites = new DisjointSets<RailEnd>();
        foreach (var relation in document.All("netRelation"))
        {
            if (network.PassageOf(relation) is { } passage)
            {
                sites.Join([passage.One, passage.Other]);
                Admit(relation, passage);
            }
        }

        var fittings = document.All("switchIS").Concat(document.All("crossing")).ToList();
        fittings.ForEach(fitting => sites.Join(EndsOf(fitting)));
        var fittingsAt = fittings
            .SelectMany(fitting =>
                EndsOf(fitting).Concat(network.EndsNear(fitting)).Take(1).Select(end => (Site: sites.Of(end), fitting))
            )
            .ToLookup(each => each.Site, each => each.fitting);
        foreach (var site in passages.Keys.GroupBy(relation => sites.Of(passages[relation].One)).ToList())
        {
            ReadJunction([.. site], [.. fittingsAt[site.Key]]);
        }

        foreach (var derailer in document.All("derailerIS"))
        {
            var points = Describe(derailer, "normal is derailing, reverse is passable");
            survey.Points.Add(points with { Derailer = network.MarkOf(derailer).At });
        }
    }

    /// <summary>
    /// Every position of a switch or derailer that is stated in or below these elements, and those that they bring with
    /// them.
    /// </summary>
    public List<Setting> SettingsIn(IEnumerable<XElement> elements)
    {
        var stated = Positions(elements).ToList();
        var coupled =
            from each in stated
            from restriction in interlocked[each.Movable].SelectMany(asset => asset.Children("hasPositionRestriction"))
            where restriction.Value("restrictedPosition") == each.Position.Value("inPosition")
            select restriction;
        return
        [
            .. stated
                .Concat(Positions(coupled))
                .Select(each => SettingOf(each.Position, each.Movable))
                .OfType<Setting>()
                .Distinct(),
        ];
    }

    private static bool Clash(JunctionWay one, JunctionWay other) =>
        one.Needs.Any(need => other.Needs.Contains(need.Opposite));

    private static string Other(string course) => course == "left" ? "right" : "left";

    private IEnumerable<(XElement Position, XElement Movable)> Positions(IEnumerable<XElement> elements) =>
        elements
            .SelectMany(each => each.Below("refersToSwitch", "refersToDerailer"))
            .Select(reference => (reference.Parent!, document.InfrastructureOf(reference)));

    private Setting? SettingOf(XElement position, XElement movable) =>
        movable.Name.LocalName switch
        {
            "derailerIS" => new(
                document.IdOf(movable),
                xml.OneOf(position, "inPosition", "derailingPosition", "passablePosition") == "derailingPosition"
                    ? Lie.Normal
                    : Lie.Reverse
            ),
            "switchIS" when normalCourses.TryGetValue(movable, out var normal) => new(
                document.IdOf(movable),
                xml.OneOf(position, "inPosition", "left", "right") == normal ? Lie.Normal : Lie.Reverse
            ),
            "switchIS" => Unplaced(movable),
            _ => throw xml.Fault(position, $"refers to {movable.Title()}, which is neither a switch nor a derailer"),
        };

    private Setting? Unplaced(XElement movable)
    {
        survey.Notes.Dropped(
            "The positions that routes give for switches whose left and right branches are not known",
            RailMlDocument.NameOf(movable)
        );
        return null;
    }

    private void Admit(XElement relation, JunctionWay passage)
    {
        var navigability = xml.OneOf(relation, "navigability", "Both", "AB", "BA", "None");
        if (navigability != "None")
        {
            var isNew = joined.Add((passage.One, passage.Other)) && joined.Add((passage.Other, passage.One));
            if (isNew)
            {
                passages[relation] = passage;
            }
        }

        if (navigability is "AB" or "BA")
        {
            survey.Notes.Changed("One-way relations can be run over both ways", document.IdOf(relation));
        }
    }

    private IEnumerable<XElement> Branches(XElement fitting, params string[] names) =>
        fitting
            .Children(names)
            .Select(branch => document.FollowTo(branch, "netRelation", "netRelationRef"))
            .Where(passages.ContainsKey);

    private IEnumerable<RailEnd> EndsOf(XElement fitting) =>
        Branches(fitting, "leftBranch", "rightBranch", "straightBranch", "turningBranch")
            .SelectMany(relation => new[] { passages[relation].One, passages[relation].Other });

    private void ReadJunction(List<XElement> relations, List<XElement> fittings)
    {
        fittings.ForEach(fitting => ReadSwitch(fitting, relations));
        var whole = fittings.OrderBy(normalCourses.ContainsKey).FirstOrDefault();
        var name = whole is null ? document.IdOf(relations[0]) : RailMlDocument.NameOf(whole);
        var straight = fittings.SelectMany(fitting => Branches(fitting, "straightBranch")).ToList();
        relations = [.. relations.OrderByDescending(straight.Contains)];
        AssumePoints(name, relations, hasKnownSwitch: fittings.Exists(normalCourses.ContainsKey));
        var ways = relations.ConvertAll(relation => passages[relation]);
        survey.Junctions.Add(new(name, xml.PlaceOf(whole ?? relations[0]), ways));
    }

    /// <summary>
    /// A slip often has no parts to say how it is worked, and a topology may have no switches at all.
    /// </summary>
    private void AssumePoints(string name, List<XElement> relations, bool hasKnownSwitch)
    {
        var choices = relations
            .SelectMany(relation => new[] { (relation, passages[relation].One), (relation, passages[relation].Other) })
            .ToList();
        var made = 0;
        foreach (var (relation, toe) in choices)
        {
            var passage = passages[relation];
            var rivals = relations.FindAll(other =>
                other != relation && passages[other].Touches(toe) && !Clash(passages[other], passage)
            );
            if (rivals.Count == 0)
            {
                continue;
            }

            var isOnlySet = relations.Count == 2 && !hasKnownSwitch;
            var set = isOnlySet ? name : $"{name}{(char)('a' + (made % 26))}";
            made++;
            var id = $"{document.IdOf(relation)} {toe}";
            survey.Points.Add(new(id, set, $"normal leads to {passage.Beyond(toe).Rail}") { AreImplied = true });
            survey.Notes.Assumed(
                "Points, where the file gives a choice of ways and no switch with left and right branches. "
                    + "Routes need them as their paths do",
                set
            );
            Need(relation, toe, new(id, Lie.Normal), relations);
            rivals.ForEach(rival => Need(rival, toe, new(id, Lie.Reverse), relations));
        }
    }

    private void ReadSwitch(XElement fitting, List<XElement> relations)
    {
        var left = Branches(fitting, "leftBranch").FirstOrDefault();
        if (left is null)
        {
            return;
        }

        var right = Branches(fitting, "rightBranch").FirstOrDefault();
        if (right is null)
        {
            return;
        }

        var toe = passages[right].Touches(passages[left].One) ? passages[left].One : passages[left].Other;
        if (left == right || !passages[right].Touches(toe))
        {
            throw xml.Fault(fitting, "has branches that do not part from one end of a netElement");
        }

        string?[] hints =
        [
            fitting.Value("continueCourse"),
            fitting.Value("branchCourse") is ("left" or "right") and var turn ? Other(turn) : null,
            .. interlocked[fitting].Select(each => each.Value("preferredPosition")),
        ];
        var normal = Array.Find(hints, hint => hint is "left" or "right") ?? "left";
        normalCourses[fitting] = normal;
        Need(left, toe, new(document.IdOf(fitting), normal == "left" ? Lie.Normal : Lie.Reverse), relations);
        Need(right, toe, new(document.IdOf(fitting), normal == "right" ? Lie.Normal : Lie.Reverse), relations);
        survey.Points.Add(Describe(fitting, $"normal is {normal}, reverse is {Other(normal)}"));
    }

    /// <summary>
    /// In a double slip one machine moves the blades of both tracks on its side, and so chooses the way out for either.
    /// </summary>
    private void Need(XElement relation, RailEnd toe, Setting setting, List<XElement> relations)
    {
        var isDoubleSlip =
            relations.Count == 4
            && relations
                .SelectMany(each => new[] { passages[each].One, passages[each].Other })
                .CountBy(end => end)
                .All(end => end.Value == 2);
        var heel = passages[relation].Beyond(toe);
        var worked = relations.FindAll(each => each == relation || (isDoubleSlip && passages[each].Touches(heel)));
        foreach (var each in worked)
        {
            passages[each] = passages[each] with { Needs = [.. passages[each].Needs, setting] };
        }
    }

    private SurveyedPoints Describe(XElement movable, string meaning) =>
        new(document.IdOf(movable), RailMlDocument.NameOf(movable), $"{document.SourceOf(movable)}: {meaning}")
        {
            ThrowTime = interlocked[movable].Max(each => xml.Duration(each, "typicalThrowTime")),
        };
}
