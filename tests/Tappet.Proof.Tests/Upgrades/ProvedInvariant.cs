using System.Collections.Concurrent;
using Tappet.Runtime;

namespace Tappet.Proof.Tests;

/// <summary>
/// The inductive invariant that "verify" confirms for a railway. The proof covers only what follows a fresh start, but
/// every step keeps the invariant, so all that follows any other state in which it holds is just as safe.
/// </summary>
internal sealed class ProvedInvariant
{
    private static readonly ConcurrentDictionary<Interlocking, Lazy<ProvedInvariant>> Proved = new(
        ReferenceEqualityComparer.Instance
    );

    private readonly Lemma[] lemmas;

    private ProvedInvariant(Edition edition)
    {
        var report = new Verifier(edition.Railway, edition.Interlocking, new Workers()) { SafetyOnly = true }.Run();
        Assert.DoesNotContain(report.Properties, result =>
            result.Verdict is not (CheckVerdict.Proved or CheckVerdict.ProvedGiven)
        );
        lemmas = [.. report.Proof.Invariant.Lemmas.Select(number => report.Proof.Lemmas[number])];
    }

    /// <summary>The names of the lemmas that do not hold. Each edition is proved only once.</summary>
    public static string[] LemmasBrokenIn(RestartedRailway railway)
    {
        var invariant = Proved.GetOrAdd(railway.Interlocking, _ => new(() => new(railway.Edition))).Value;
        var state = invariant.ModelStateOf(railway);
        var broken = invariant.lemmas.Where(lemma => !lemma.Claim.Holds(variable => state[variable]));
        return [.. broken.Select(lemma => lemma.Name).Distinct()];
    }

    private static void AddTrainsAndBlades(Dictionary<Variable, byte> state, RestartedRailway railway)
    {
        var world = railway.Interlocking.World;
        var reader = new WorldReader(railway.Interlocking);
        foreach (var variable in world.Variables)
        {
            if (reader.SightingOf(variable) is { } sighting)
            {
                state[variable] = railway.Field.Traffic.Trains.Any(sighting.Is) ? (byte)1 : (byte)0;
            }
        }

        foreach (var points in railway.Interlocking.Scheme.Points)
        {
            state[world.BladesOf(points.Id).Variable] = (byte)railway.Field.Lineside.BladesOf(points.Id);
        }
    }

    private static void AddLinks(Dictionary<Variable, byte> state, Network network)
    {
        foreach (var wire in network.Wires)
        {
            state[wire.Slot] = wire
                .Value.Cases.FirstOrDefault(each => each.When.Holds(variable => state[variable]))
                .Value;
        }
    }

    /// <summary>
    /// The model's state when every actor has taken its step "restarts" and every link its step "sends". Both can be
    /// taken at any time, so the invariant holds here if the stored state is one that the rules could have reached.
    /// </summary>
    /// <remarks>
    /// Actors have their stored values, read the restored field, and have heard nothing. Each link carries what its
    /// sender now says. Occupancy, where trains are heading, what their drivers have seen and the lie of blades all
    /// come from the field's journal. Only one thing is left free, since no journal has it: which way the last train
    /// into each section was going. A variable of the world that is added later has no value here, and fails the test.
    /// </remarks>
    private Dictionary<Variable, byte> ModelStateOf(RestartedRailway railway)
    {
        Dictionary<Variable, byte> state = new(railway.Recovered);
        AddTrainsAndBlades(state, railway);
        AddLinks(state, railway.Interlocking.Network);
        ChooseLastAdmitted(state, railway.Interlocking);
        return state;
    }

    /// <summary>Takes the last train into each section to have been going up, unless a lemma then fails.</summary>
    private void ChooseLastAdmitted(Dictionary<Variable, byte> state, Interlocking interlocking)
    {
        var free = interlocking
            .Scheme.Sections.Select(section => interlocking.World.LastAdmitted(section.Id).Variable)
            .ToHashSet();
        foreach (var variable in free)
        {
            state[variable] = Choice<Side>.Number(Side.Up);
        }

        var broken = lemmas.Where(lemma => !lemma.Claim.Holds(variable => state[variable])).ToList();
        foreach (var variable in broken.SelectMany(lemma => lemma.Claim.Variables()).Where(free.Contains))
        {
            state[variable] = Choice<Side>.Number(Side.Down);
        }
    }
}
