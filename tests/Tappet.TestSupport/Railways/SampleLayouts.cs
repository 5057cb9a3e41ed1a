namespace Tappet.TestSupport;

internal static class SampleLayouts
{
    /// <summary>
    /// A junction worked from a panel, with a level crossing on the main line. A signal stands at the end of its track.
    /// <code>
    ///        1>     3>        P          road 5>
    ///  -- A ---- B -------- J ---- C ----- X ---- D --
    ///               &lt;limit  \
    ///                         `---- Siding ]
    ///                           &lt;4
    /// </code>
    /// </summary>
    public const string Junction = """
        locations.junction {
          box {}
          tracks {
            A { line = Main, from = 0m, to = 1000m, up = boundary, down = B }
            B { line = Main, from = 1000m, to = 2000m, up = A, down = J }
            J { line = Main, from = 2000m, to = 2100m, up = B, down { points = P, normal = C, reverse = Siding } }
            C { line = Main, from = 2100m, to = 3000m, up = J, down = X }
            X { line = Main, from = 3000m, to = 3100m, up = C, down = D }
            D { line = Main, from = 3100m, to = 4000m, up = X, down = boundary }
            Siding { line = Siding, from = 2100m, to = 2400m, up = J, down = buffer }
          }
          points.P {}
          signals {
            1 { on = A, facing = down, kind = automatic }
            3 { on = B, facing = down }
            4 { on = Siding, facing = up, kind = shunt }
            5 { on = X, facing = down }
            limit { on = J, facing = up, kind = limit }
          }
          crossings.Road { at = 3050m, tracks = [X] }
        }

        """;
}
