namespace Tappet.Field.Tests;

/// <summary>A wayside siding with indicators, axle counters and a time switch.</summary>
internal static class Wayside
{
    //            1>            X>       3>    5>
    //  -- W ---- A -- P ---- B -- R -- C ---- D -- E --
    //           <2     \    <4   Road <Y
    //                   `-- Siding --|
    //                      <6
    public const string Data = """
        locations.halt {
          box {}
          keys.F {}
          tracks {
            W { from = 0m, to = 500m, up = boundary, down = A }
            A { from = 500m, to = 1000m, up = W, down = P }
            P { from = 1000m, to = 1100m, up = A, down { points = 11, normal = B, reverse = Siding } }
            Siding { from = 1100m, to = 1400m, up = P, down = buffer }
            B { from = 1100m, to = 2100m, up = P, down = R }
            R { from = 2100m, to = 2140m, up = B, down = C }
            C { from = 2140m, to = 2600m, up = R, down = D }
            D { from = 2600m, to = 3000m, up = C, down = E }
            E { from = 3000m, to = 3500m, up = D, down = boundary }
          }
          points.11 {}
          signals {
            1 { on = A, facing = down }
            2 { on = A, facing = up }
            3 { on = C, facing = down, overlap = 0 }
            4 { on = B, facing = up }
            5 { on = D, facing = down }
            6 { on = Siding, facing = up, kind = shunt }
          }
          indicators {
            X { on = B, facing = down, held-while = "key F out" }
            Y { on = C, facing = up }
          }
          crossings.Road { at = 2120m, tracks = R, buttons = yes, master-emergency = Y, bells-silent-while = "period night on" }
          counters.Road { tracks = [R, C] }
          periods.night { from = "22:00", to = "06:00" }
          detectors.length { on = A, longer-than = 300m }
        }
        """;
}
