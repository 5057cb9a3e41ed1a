namespace Tappet.TestSupport;

/// <summary>A branch line with one of each kind of local working.</summary>
internal static class BranchLine
{
    //       1>            3>        5>                7>            9>
    //  -- A -- P ---- M ---- S1 ---- S2 -- X -- S3 ---- G ---- N ---- E --
    //           \    <2     <6            Road           \    <8     <10
    //            `-- Bay --|                              `-- Siding --|
    //               <4      |---------- section ------|      <12
    public const string Data = """
        locations.centre.box {}
        locations.west {
          box {
            worked-from { centre = "box centre heard and switch control remote", west = "switch control local" }
            disabled-while = "switch control closing"
            switches.control {
              positions = [remote, local, closing, spare]
              position-needs.closing = "points 11 free"
              booked-out = spare
            }
            buttons { accept {}, "call up" {}, local { live-while = "box centre silent" }, hush {} }
            latches.accepted { set-by = "button accept pressed", reset-by = "track Bay occupied" }
            timers.stood { while = "track A occupied", lasts = 60s }
            lamps."3 route" { lit-while = "route 3 to 5 set", flashing-while = "route 3 to 5 setting" }
            alarms.panel { raised-by = "detector slip tripped", on-change-of = "switch control closing", acknowledged-by = "button hush pressed" }
          }
          tracks {
            A { from = 0m, to = 1000m, up = boundary, down = P }
            P { from = 1000m, to = 1100m, up = A, down { points = 11, normal = M, reverse = Bay } }
            M { from = 1100m, to = 1600m, up = P, down = S1 }
            Bay { from = 1100m, to = 1400m, up = P, down = buffer }
            S1 { from = 1600m, to = 3000m, up = M, down = S2 }
            S2 { from = 3000m, to = 3600m, up = S1, down = X }
            X { from = 3600m, to = 3640m, up = S2, down = S3 }
            S3 { from = 3640m, to = 5000m, up = X, down = G }
          }
          points.11 { hand-key = ESML, operated-by { button = "11 operate", hold = 2s, lamp = "11 free" } }
          signals {
            1 {
              on = A, facing = down
              set-while = "(switch control closing and track A occupied) or button local pressed"
              routes-to.Bay { held-while = "latch accepted off or detector length tripped", waits-while = "track A occupied and timer stood unexpired" }
            }
            2 { on = M, facing = up }
            3 { on = M, facing = down, delay = 60s, preset-while = "button 'call up' pressed" }
            4 { on = Bay, facing = up, kind = shunt }
            5 { on = S1, facing = down, kind = automatic, held-while = "detector slip tripped" }
            6 { on = S1, facing = up }
          }
          sections.line { tracks = [S1, S2, X, S3], held-while = "key staff out" }
          keys.staff {}
          detectors { slip {}, length { on = A, longer-than = 300m, finds = out-of-gauge } }
          crossings.Road { at = 3620m, tracks = X, buttons = yes, manual-operation = yes, master-emergency = [5, 8], road-signals = yes }
        }
        locations.east {
          box.releases.71 {}
          keys {
            operator { carried = yes }
            duplex { released-by = "key operator" }
          }
          frames.G {
            key = [operator, duplex]
            released-by = "release 71"
            buttons."G release".hold = 1s
            windows.G { opened-by = "button 'G release' pressed and frame G released", lasts = 10s }
            levers { 1G { key = duplex, locked-normal-while = "window G closed" }, 2G {}, 3G {} }
          }
          tracks {
            G { from = 5000m, to = 5100m, up = S3, down { points = G, normal = N, reverse = Siding } }
            N { from = 5100m, to = 5600m, up = G, down = Y }
            Y { from = 5600m, to = 5640m, up = N, down = E }
            Siding { from = 5100m, to = 5400m, up = G, down = buffer }
            E { from = 5640m, to = 7500m, up = Y, down = boundary }
          }
          points.G.lever = 1G
          signals {
            7 { on = S3, facing = down, other-levers.Siding = 2G }
            8 { on = N, facing = up }
            9 { on = N, facing = down, overlap = 0 }
            10 { on = E, facing = up }
            12 { on = Siding, facing = up, kind = shunt, lever = 3G }
          }
          crossings.Lane { at = 5620m, tracks = Y, protection = lights, advance-warning = 70s, by-hand-from = 9 }
        }
        invariants {
          trapped { never = "key duplex out and key operator in" }
          slip { never = "detector slip tripped and signal 5 proceed", within = 1s }
        }
        """;

    /// <summary>
    /// The same with half staffs and two areas. Blocking alone protects a TOA in the east, but not in the west.
    /// </summary>
    public const string WithAuthorities =
        Data
        + """

            assumptions.gates-locked = "The gates are locked."
            locations.west {
              sections.line { half-staffs { "west half" {}, "east half" {} }, keys.X.locks = up }
              areas.west {
                locations = west
                issued-from { centre = "switch control remote", west = "switch control local" }
                authorities {
                  toa.protection = [half-staff, hand-key, clipping, booking-out]
                  asb.protection = [two-signals, "blocking and gates-locked"]
                  pilot-staff-working.protection = pilot-staff
                  block-working { protection = blocking, one-at-a-time = yes }
                  lookout { confirm = gates-locked, lasts = 2h }
                }
              }
            }
            locations.east.areas.east { locations = east, at-once = 2, authorities.toa.protection = [blocking, clipping] }
            """;
}
