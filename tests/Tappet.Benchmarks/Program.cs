using Tappet.App.Cli;
using Tappet.Benchmarks;

var benchmarks = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type))
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();

if (benchmarks.Find(benchmark => benchmark.Name == args.FirstOrDefault()) is not { } chosen)
{
    Console.Error.WriteLine("Name a benchmark:");
    Columns.Write(Console.Error, [.. benchmarks.Select(benchmark => new[] { $"  {benchmark.Name}", benchmark.Description })]);
    return (int)ExitCode.BadInput;
}

return (int)(await chosen.RunAsync(args[1..], Console.Out) ? ExitCode.Fine : ExitCode.Finding);
