using Tappet.Benchmarks;
using Tappet.Layout.Text;

var benchmarks = typeof(IBenchmark)
    .Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type))
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();

var chosen = args is ["all"] ? benchmarks : benchmarks.FindAll(benchmark => benchmark.Name == args.FirstOrDefault());
if (chosen.Count == 0)
{
    Console.Error.WriteLine("Name a benchmark, or \"all\":");
    Columns.Write(
        Console.Error,
        [.. benchmarks.Select(benchmark => new[] { $"  {benchmark.Name}", benchmark.Description })]
    );
    return (int)ExitCode.BadInput;
}

var card = new Scorecard(Console.Out);
foreach (var benchmark in chosen)
{
    Console.WriteLine($"== {benchmark.Name}, on {Environment.ProcessorCount} cores");
    await benchmark.RunAsync(args[1..], card);
}

return (int)(card.IsMet ? ExitCode.Fine : ExitCode.Finding);
