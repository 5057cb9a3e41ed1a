namespace Tappet.Benchmarks;

/// <summary>One benchmark. Any class in this project that has this interface can be chosen by its name.</summary>
internal interface IBenchmark
{
    string Name { get; }

    /// <summary>What it measures, and any arguments that it takes.</summary>
    string Description { get; }

    Task RunAsync(string[] arguments, Scorecard card);
}
