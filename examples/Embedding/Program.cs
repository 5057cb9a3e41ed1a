using Tappet.Embedding;

var railway = RailwayDesign.Parse(
    """
    locations.junction {
      box {}
      tracks {
        A { from = 0m, to = 500m, up = boundary, down = B }
        B { from = 500m, to = 600m, up = A, down { points = 1, normal = Main, reverse = Branch } }
        Main { from = 600m, to = 1km, up = B, down = boundary }
        Branch { from = 600m, to = 1km, up = B, down = boundary }
      }
      points.1 {}
      signals.2 { on = A, facing = down }
    }
    """
);

var simulator = railway.Simulate();
foreach (string command in new[] { "set signal 2 to Branch", "wait 10s", "call points 1 normal" })
{
    Console.WriteLine($"{command}: {string.Join("; ", simulator.Execute(command).DefaultIfEmpty("done"))}");
}

Console.WriteLine($"Points 1 are {simulator.StateOf("points", "1")}.");

var verification = railway.Verify();
foreach (var check in verification.Checks)
{
    Console.WriteLine($"{check.Name}: {check.Status}");
}

return verification.Status == CheckStatus.Proved ? 0 : 1;
