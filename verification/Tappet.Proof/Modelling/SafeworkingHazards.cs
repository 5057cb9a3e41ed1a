namespace Tappet.Proof;

/// <summary>
/// The hazards of authorities, blocking and pilot staffs. Authorities may have any limits, so each case is of one track
/// or one way in.
/// </summary>
internal sealed class SafeworkingHazards(Interlocking interlocking, DrivenOutputs outputs)
{
    private readonly Works works = interlocking.Works;
    private readonly Topology topology = interlocking.Topology;

    public IEnumerable<Property> All() =>
        [
            new(
                "movement-into-authority",
                "No signalled movement enters the limits of an authority in force.",
                [.. MovementsIntoAuthorities()]
            ),
            new(
                "train-in-worksite",
                "No signalled train is inside the limits of an authority for work.",
                [.. TrainsInWorksites()]
            ),
            new(
                "protection-lifted",
                "Every way into an authority in force stays closed by protection that the local rules allow.",
                [.. LiftedProtections()]
            ),
            new("blocked-signal", "A signal that is blocked or booked out shows stop.", [.. BlockedSignals()]),
            new(
                "second-pilot-staff",
                "A pilot staff exists only with both its halves out of their locks, so a section has at most one.",
                [.. SecondStaffs()]
            ),
            new(
                "proceed-without-half-staff",
                "No signal shows proceed into a section while a half staff or key that locks it is out.",
                [.. SignalsIntoLockedSections()]
            ),
        ];

    private IEnumerable<AreaRules> Areas() => interlocking.Scheme.Areas.Select(area => works.Find<AreaRules>(area.Id));

    private IEnumerable<Case> MovementsIntoAuthorities() =>
        from area in Areas()
        from track in area.Tracks
        from end in topology[track].Ends.Select(topology.Beyond).OfType<End>()
        let may = interlocking.AuthorityToPass(end)
        where may is not null
        let proceed = topology.SignalAt(end) is { } signal ? outputs.ShowsProceed(signal.Id) : Expr.False
        let entered = Expr.Any(area.Authorities.Select(each => each.IsInForce & each.Locks & each.Includes(track)))
            & (may.Value.On | proceed)
        let itsOwnTrain = Expr.Any(
            area.Authorities.Where(_ => area.Tracks.Contains(end.Track))
                .Select(each => each.IsInForce & each.IsForATrain & each.Includes(end.Track) & each.Includes(track))
        )
        select new Case(
            $"a train may run from {end.Track} onto {track}, which an authority holds",
            entered,
            [track, end.Track]
        )
        {
            Excuse = itsOwnTrain & !proceed,
        };

    private IEnumerable<Case> TrainsInWorksites() =>
        from area in Areas()
        from track in area.Tracks
        let isWorksite = Expr.Any(
            area.Authorities.Select(each => each.IsInForce & each.Locks & !each.IsForATrain & each.Includes(track))
        )
        select new Case(
            $"a train is on {track}, where there is an authority for work",
            isWorksite & interlocking.World.Occupied(track),
            [track]
        );

    private IEnumerable<Case> LiftedProtections() =>
        from area in Areas()
        from demand in area.Demands
        let lifted = area.Authorities.Select(each =>
            each.IsInForce & demand.AppliesTo(each) & !AreaRules.IsMet(demand, each, works.Safeguards.IsApplied)
        )
        select new Case($"an authority is in force, but {demand.Lack}", Expr.Any(lifted), [demand.Track]);

    private IEnumerable<Case> BlockedSignals() =>
        from signal in interlocking.Scheme.Signals
        where works.FindOrNull<SignalRules>(signal.Id) is not null
        let restrained = works.Safeguards.IsApplied(Safeguards.Blocked(signal.Id))
            | works.Safeguards.IsApplied(Safeguards.BookedOut(signal.Id))
        select new Case(
            $"{signal.Id} shows proceed while blocked or booked out",
            restrained & outputs.ShowsProceed(signal.Id),
            [signal.Id]
        );

    private IEnumerable<Case> SecondStaffs() =>
        from section in interlocking.Scheme.Sections
        where section.PilotStaff is not null
        let keys = works.Find<SectionRules>(section.Id).Keys
        from half in section.HalfStaffs
        select new Case(
            $"{half} is in its lock and in the pilot staff too",
            keys.IsMade & !keys.IsOut(half),
            [section.Id, half]
        );

    private IEnumerable<Case> SignalsIntoLockedSections()
    {
        var keepers = interlocking
            .Scheme.Sections.SelectMany(keeper =>
                keeper.AllKeys.SelectMany(key => key.Locks.Select(over => (over.Section, keeper.Id)))
            )
            .Distinct()
            .ToLookup(each => each.Section, each => works.Find<SectionRules>(each.Id).Keys);
        var sections = interlocking
            .Scheme.Sections.Where(section => keepers.Contains(section.Id))
            .SelectMany(section => section.Tracks.Select(track => (track, section)))
            .ToDictionary();
        return from signal in interlocking.Scheme.Signals
            where sections.Count > 0 && works.FindOrNull<SignalRules>(signal.Id) is not null
            from path in topology.PathsFrom(signal.At)
            from entry in path.Index()
                .Where(each => sections.ContainsKey(each.Item.Track))
                .DistinctBy(each => sections[each.Item.Track].Id)
            let section = sections[entry.Item.Track]
            where !section.Tracks.Contains(signal.Berth)
            let leads = interlocking.World.Lies(path.Take(entry.Index).SelectMany(way => way.Needs))
            let keyIsOut = Expr.Any(
                keepers[section.Id].Select(keys => keys.Against(new(section.Id, entry.Item.Out.Side)))
            )
            select new Case(
                $"{signal.Id} shows proceed into {section.Id} with a key out",
                keyIsOut & leads & outputs.ShowsProceed(signal.Id),
                [section.Id, signal.Id]
            );
    }
}
