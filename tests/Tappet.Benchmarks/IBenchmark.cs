namespace Tappet.Benchmarks;

/// <summary>One benchmark. Any class in this project that has this interface can be chosen by its name.</summary>
internal interface IBenchmark
{
    string Name { get; }

    /// <summary>What it measures, and any arguments that it takes.</summary>
    string Description { get; }

    /// <summary>Prints its figures beside their targets, and says whether all were met.</summary>
    Task<bool> RunAsync(string[] arguments, TextWriter output);
}
