using Tappet.Node;
using Tappet.Runtime;

namespace Tappet.Proof.Tests;

/// <summary>
/// Shows that <see cref="PinnedJournalTests"/> can fail, by running a faulty migration after the real ones. The
/// journal's commands.txt says how it came to be in the middle of its handshakes.
/// </summary>
public sealed class PlantedMigrationTests
{
    private const string Yard = "lithgow-yard";
    private const string CoalStage = "lithgow-coal-stage";

    private static readonly PinnedJournal Journal = new("format-1/lithgow");

    [Fact]
    public void A_track_that_comes_free_under_a_set_route_is_caught_both_ways()
    {
        var sound = Journal.Upgrade();
        var route = sound.Interlocking.Scheme.Routes.First(each => IsSet(each, sound));
        var track = route.Tracks[^1];
        var claims = ClaimsOf(route.Signal, track);

        var (lost, broken) = Plant(track, actor => Forget(actor, claims, claim => claim.IsHeld));

        Assert.Equal([Holdings.Lock(track, route.Signal)], lost);
        Assert.Contains(broken, lemma => lemma.StartsWith(route.Id.Path, StringComparison.Ordinal));
    }

    [Fact]
    public void Dropping_a_block_that_an_authority_relies_on_is_caught_both_ways()
    {
        var signal = new Item(Yard, Kinds.Signal, "96.7");

        var (lost, broken) = Plant(signal, actor => Forget(actor, fact => fact.Kind == "BlockingChanged"));

        Assert.Equal(["lithgow-yard/blocking/signal 96.7 is on"], lost);
        Assert.Contains(broken, lemma => lemma.EndsWith("granted only while it is applied", StringComparison.Ordinal));
    }

    [Fact]
    public void A_key_that_is_put_home_is_caught()
    {
        var (lost, _) = Plant(new Item(Yard, Kinds.Key, "F"), actor => Forget(actor, fact => fact.Kind == "KeyMoved"));

        Assert.Equal(["lithgow-yard/key/F is out"], lost);
    }

    [Fact]
    public void A_train_that_is_lost_is_caught()
    {
        var (lost, _) = Plant(FieldCore.JournalPath, actor => actor.State.Trains.Clear());

        Assert.Contains("train T1 is on lithgow-coal-stage/track/39T", lost);
    }

    [Fact]
    public void Blades_that_move_under_a_train_are_caught_both_ways()
    {
        var (lost, broken) = Plant(FieldCore.JournalPath, actor => Forget(actor, fact => fact.Kind == "BladesLay"));

        Assert.Equal(["lithgow-coal-stage/points/39 lies reverse"], lost);
        Assert.Contains("points 39: at rest under a train on track 39T", broken);
    }

    /// <summary>The track still holds the lock, but will let it go as soon as it hears from the signal.</summary>
    [Theory]
    [InlineData(CoalStage, "95.7", "40T")] // Ahead of the train.
    [InlineData(Yard, "97.0", "97.0A")] // In a handshake: the grant has not reached the signal.
    [InlineData(CoalStage, "95.2", "B2T")] // In a handshake: the withdrawal has not reached the track.
    public void A_signal_that_forgets_its_claim_is_caught_only_by_the_invariant(
        string location,
        string entry,
        string track
    )
    {
        var signal = new Item(location, Kinds.Signal, entry);
        var claims = ClaimsOf(signal, new(location, Kinds.Track, track));

        var (lost, broken) = Plant(signal, actor => Forget(actor, claims, claim => claim.IsIdle));

        Assert.Empty(lost);
        Assert.Contains(broken, lemma => claims.Any(claim => lemma.StartsWith(claim.Name, StringComparison.Ordinal)));
    }

    private static bool IsSet(Route route, RestartedRailway railway) =>
        railway.Holds(railway.Interlocking.Works.Find<RouteRules>(route.Id).Is(RouteState.Set));

    private static Claim[] ClaimsOf(Item holder, Item owner)
    {
        var interlocking = Journal.ReadEdition().Interlocking;
        return
        [
            .. interlocking.Works.Claims.Where(claim =>
                Holdings.EndsOf(claim, interlocking.Network) == (owner, holder)
            ),
        ];
    }

    /// <summary>Forgets one end of some claims, whatever the rules call the variables that it is kept in.</summary>
    private static void Forget(MigratingActor actor, Claim[] claims, Func<Claim, Expr> end)
    {
        var names = claims.SelectMany(claim => end(claim).Variables()).Select(variable => variable.Name).ToHashSet();
        Forget(actor, fact => names.Contains(fact.Subject));
    }

    private static void Forget(MigratingActor actor, Func<StoredFact, bool> which)
    {
        foreach (var fact in actor.State.Facts.Where(which).ToList())
        {
            actor.State.Facts.Remove(fact);
        }
    }

    private static (string[] Lost, string[] Broken) Plant(Item item, Action<MigratingActor> fault) =>
        Plant(item.Path, fault);

    private static (string[] Lost, string[] Broken) Plant(string path, Action<MigratingActor> fault)
    {
        var railway = Journal.Upgrade([.. Migration.All, new PlantedMigration(path, fault)]);
        return ([.. Journal.ReadHeld().Except(Holdings.Of(railway))], ProvedInvariant.LemmasBrokenIn(railway));
    }

    private sealed class PlantedMigration(string path, Action<MigratingActor> fault) : Migration
    {
        public override int To => RulesVersion.Current;

        public override void Apply(MigratingActor actor)
        {
            if (actor.Path == path)
            {
                fault(actor);
            }
        }
    }
}
