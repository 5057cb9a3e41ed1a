namespace Tappet.Signalling.Tests;

public class LeverFrameTests
{
    //        S>     P                 Lever 1 works S and lever 2 works P.
    //  -- A ---- J ------ B --        Release R frees key K, which unlocks either of frames G and H.
    //             `------ C ]
    private readonly TestBench bench = new(
        """
        locations.halt {
          box {
            levers {
              1 {}
              2 {}
              3 { locked-normal-while = "lever 4 reverse or hold main on" }
              4 { locked-normal-while = "lever 3 reverse", locked-reverse-while = "lever 2 reverse" }
            }
            releases.R { needs = "lever 1 normal" }
            holds.main { levers = [1], track = B }
            lamps.clear { lit-while = "track B clear" }
          }
          keys.K { released-by = "release R" }
          frames.G { key = K, levers.1G {} }
          frames.H { key = K, levers.1H {} }
          tracks {
            A { line = Main, from = 0m, to = 1000m, up = boundary, down = J }
            J { line = Main, from = 1000m, to = 1100m, up = A, down { points = P, normal = B, reverse = C } }
            B { line = Main, from = 1100m, to = 2000m, up = J, down = boundary }
            C { line = Siding, from = 1100m, to = 1500m, up = J, down = buffer }
          }
          points.P.lever = 2
          signals.S { on = A, facing = down, lever = 1 }
        }
        """
    );

    [Fact]
    public void A_refusal_names_every_lever_route_and_track_that_holds_the_lock()
    {
        bench.Play(
            """
            reverse lever 1
            train T enters at signal S length 100m by hand
            move train T
            """
        );

        Assert.Equal(
            [
                "lever 2 is locked normal: lever 1 is reverse",
                "lever 2 is locked normal: route S to B holds points P normal",
                "lever 2 is locked normal: track J is occupied",
            ],
            bench.Fail("reverse lever 2").Reasons
        );
    }

    [Fact]
    public void Written_locking_holds_a_lever_either_way() =>
        bench.Play(
            """
            reverse lever 4
            refuse reverse lever 3
            reverse lever 2
            refuse normal lever 4
            normal lever 2
            normal lever 4
            reverse lever 3
            """
        );

    [Fact]
    public void What_a_release_needs_is_locked_until_it_is_back()
    {
        bench.Play(
            """
            reverse lever 1
            refuse reverse release R
            normal lever 1
            reverse release R
            """
        );

        Assert.Equal(["lever 1 is locked normal: release R is reverse"], bench.Fail("reverse lever 1").Reasons);
    }

    [Fact]
    public void A_key_is_in_one_place_at_a_time() =>
        bench.Play(
            """
            refuse take key K
            reverse release R
            take key K
            refuse normal release R
            unlock frame G
            refuse unlock frame H
            refuse restore key K
            lock frame G
            unlock frame H
            reverse lever 1H
            refuse reverse lever 1G
            """
        );

    [Fact]
    public void Of_two_frames_unlocked_on_the_same_stale_word_only_one_opens() =>
        bench.Play(
            """
            reverse release R
            take key K
            delay messages from key K to frame H
            unlock frame G
            unlock frame H
            refuse reverse lever 1H
            deliver messages
            expect frame H is locked
            reverse lever 1G
            """
        );

    [Fact]
    public void A_key_taken_as_its_release_goes_back_still_holds_the_locking() =>
        bench.Play(
            """
            reverse release R
            delay messages from key K to box halt
            take key K
            normal release R
            refuse reverse lever 1
            deliver messages
            refuse reverse lever 1
            restore key K
            reverse lever 1
            """
        );

    [Fact]
    public void A_hold_does_not_come_off_on_a_stale_word_that_its_track_is_clear() =>
        bench.Play(
            """
            reverse lever 1
            delay messages from track B to box halt
            occupy track B
            normal lever 1
            deliver messages
            expect hold main is on
            refuse reverse lever 3
            clear track B
            reverse lever 3
            """
        );

    [Fact]
    public void A_lamp_is_lit_only_on_what_is_known() =>
        bench.Play(
            """
            expect lamp "clear" is lit
            fail link track B
            wait 1s
            expect lamp "clear" is dark
            """
        );
}
