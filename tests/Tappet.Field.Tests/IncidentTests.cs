using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Field.Tests;

/// <summary>The field with no interlocking at all, so that accidents can happen.</summary>
public class IncidentTests
{
    //        1>     P                           narrow from 1000m to 1100m
    //  -- A ---- J ------ B --
    //             \  Q
    //              `------ C --
    //               `----- D --
    //  -- E ---- F ------ G --
    //        2>
    private static readonly Railway Railway = Railways.Parse(
        """
        locations.yard {
          box {}
          tracks {
            A { line = One, from = 0m, to = 1000m, up = boundary, down = J }
            J { line = One, from = 1000m, to = 1100m, up = A, down { points = P, normal = B, reverse { points = Q, normal = C, reverse = D } } }
            B { line = One, from = 1100m, to = 2000m, up = J, down = buffer }
            C { line = C, from = 1100m, to = 2000m, up = J, down = buffer }
            D { line = D, from = 1100m, to = 2000m, up = J, down = buffer }
            E { line = Two, from = 0m, to = 900m, up = boundary, down = F }
            F { line = Two, from = 900m, to = 1500m, up = E, down = G }
            G { line = Two, from = 1500m, to = 2000m, up = F, down = boundary }
          }
          points { P {}, Q {} }
          signals {
            1 { on = A, facing = down }
            2 { on = E, facing = down }
            3 { on = B, facing = up }
          }
          envelopes.narrow { from = 1000m, to = 1100m, lines = [One, Two], points = [P] }
        }
        """
    );

    private readonly SimulatedField simulated = new(Railway, Railway.BuildInterlocking().Topology);

    public IncidentTests()
    {
        Throw("P", Lie.Normal);
        Throw("Q", Lie.Normal);
    }

    private IEnumerable<IncidentKind> Incidents => simulated.Traffic.Incidents.Select(incident => incident.Kind);

    [Fact]
    public void Two_trains_on_one_track_collide()
    {
        Send("first", "1");
        At(200);
        Send("second", "1");
        At(209);
        Assert.Empty(Incidents);

        At(210);
        Assert.Equal(
            "train second collided with train first on track B",
            Assert.Single(simulated.Traffic.Incidents).Text
        );
    }

    [Theory]
    [InlineData("P", true)]
    [InlineData("Q", false)]
    public void Points_that_move_wreck_only_a_train_that_stands_over_them(string points, bool wrecked)
    {
        Send("T", "1");
        At(5);

        Throw(points, Lie.Reverse);

        Assert.Equal(wrecked ? [IncidentKind.PointsMovedUnderTrain] : [], Incidents);
        Assert.Equal(wrecked, simulated.Traffic.Find("T").IsWrecked);
    }

    [Theory]
    [InlineData("1", 0)]
    [InlineData("3", 4)]
    public void A_train_derails_on_points_that_are_moving_or_set_against_it(string signal, int seconds)
    {
        Throw("P", Lie.Reverse);
        At(seconds);
        Send("T", signal);
        At(10);

        Assert.Equal([IncidentKind.Derailment], Incidents);
    }

    [Theory]
    [InlineData(false, 15, false)]
    [InlineData(true, 15, true)]
    [InlineData(true, 33, true)]
    [InlineData(true, 35, false)]
    public void Trains_foul_each_other_only_inside_the_stretch_with_the_points_reverse(
        bool reverse,
        int seconds,
        bool conflict
    )
    {
        Throw("P", reverse ? Lie.Reverse : Lie.Normal);
        At(4);

        // It is in the stretch from 14s until 34s, though on track F for much longer.
        Send("one", "2");
        At(seconds);
        Send("other", "1");
        At(100);

        Assert.Equal(conflict ? [IncidentKind.EnvelopeConflict] : [], Incidents);
    }

    [Fact]
    public void Points_can_turn_back_part_of_the_way()
    {
        Throw("P", Lie.Reverse);
        At(3);
        Throw("P", Lie.Normal);

        Assert.Equal(TimeSpan.FromSeconds(6), simulated.NextEvent);
        At(6);
        Assert.Equal(
            [Detection.Normal, Detection.Moving, Detection.Normal],
            simulated.TakeChanges().Where(change => change.Item.Name == "P").Select(change => (Detection)change.Value)
        );
        Assert.Null(simulated.NextEvent);
    }

    private void At(double seconds) => simulated.AdvanceTo(TimeSpan.FromSeconds(seconds));

    private void Throw(string points, Lie lie) => simulated.Drive(new Item("yard", Kinds.Points, points), (byte)lie);

    private void Send(string train, string signal)
    {
        var item = new Item("yard", Kinds.Signal, signal);
        Assert.Null(simulated.Apply(new FieldCommand.Enter(train, item, Length: 100, Speed: 10)));
        simulated.Drive(item, (byte)Aspect.Caution);
    }
}
