namespace Tappet.Benchmarks;

internal static class Samples
{
    extension(IEnumerable<double> samples)
    {
        public double Median() => samples.Percentile(50);

        public double Percentile(int percent)
        {
            double[] sorted = [.. samples.Order()];
            return sorted[(int)Math.Ceiling(sorted.Length * percent / 100.0) - 1];
        }
    }
}
