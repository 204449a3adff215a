using System.Diagnostics;
using System.Globalization;
using SpatialPanel.Kernel;

namespace SpatialPanel.Benchmarks;

/// <summary>The block product against a scalar loop and a plain copy, and the cost of each table made from W.</summary>
internal sealed class KernelBenchmark : IBenchmark
{
    public string Name => "kernel";

    public string Description => "[UNITS] [KIND]: the block product, and each table that a fit makes from W.";

    /// <summary>The quickest of several runs, in seconds.</summary>
    public static double Quickest(Action work, int runs = 15) => Enumerable.Range(0, runs).Min(_ =>
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    });

    /// <summary>Seconds for one product of W with an n x 6 block: the unit in which large fits are counted.</summary>
    public static double Sweep(SpatialWeights w)
    {
        CsrMatrix matrix = w.Layout.Align(w).Matrix;
        Block x = Block.Create(matrix.Size, 6, (i, t) => i + t), y = x.Copy();
        return Quickest(() => matrix.Multiply(x, y));
    }

    public static void PrintProducts(SpatialWeights w)
    {
        CsrMatrix matrix = w.Layout.Align(w).Matrix;
        Console.WriteLine($"W times a block, {w}.\n\n| Columns | Scalar loop, ms | One thread, ms | Two threads, ms | Speed-up on scalar | Two threads on one | GB/s | Share of copying speed |\n|--:|--:|--:|--:|--:|--:|--:|--:|");
        foreach (int columns in new[] { 6, 16, 32 })
        {
            Block x = Block.Create(matrix.Size, columns, (i, t) => i + t), y = x.Copy();
            double scalar = Quickest(() => ScalarProduct(matrix, x, y), 3), one = OnThreads(1, () => matrix.Multiply(x, y)), two = OnThreads(2, () => matrix.Multiply(x, y));
            double blockBytes = 16.0 * x.Data.Length, speed = (blockBytes + (12.0 * matrix.Count) + (4.0 * matrix.Size)) / two, copying = blockBytes / OnThreads(2, () => x.CopyTo(y));
            Console.WriteLine($"| {columns} | {1e3 * scalar:F1} | {1e3 * one:F1} | {1e3 * two:F1} | {scalar / one:F1} | {one / two:F2} | {speed / 1e9:F1} | {speed / copying:P0} |");
        }

        Console.WriteLine();
    }

    public void Run(string[] arguments)
    {
        SpatialWeights w = BenchmarkWeights.Make(arguments.ElementAtOrDefault(1) ?? "lattice", arguments.Length > 0 ? int.Parse(arguments[0], CultureInfo.InvariantCulture) : 1_000_000);
        using Work.Scope scope = Work.Begin(null, null, default);
        Console.WriteLine("| Step | Seconds | CPU seconds | Note |\n|---|--:|--:|---|");
        Step("order the units", () => $"{w.Layout.Ids.Count:N0} units");
        SpatialOperator op = w.Layout.Align(w);
        Step("connected parts and spectrum bounds", () => $"{op.Graph.Components.Length:N0} parts, radius {op.Spectrum.RadiusBound:G4}, {(op.Spectrum.IsReal ? "real" : "complex")}");
        Block b = Block.Create(op.Size, 8, (i, j) => (i * (j + 1)) % 7);
        foreach (double lambda in new[] { 0.3, 0.9 })
        {
            ProbePlan? plan = null;
            Step($"colour for λ = {lambda}", () => $"{(plan = ProbePlan.Choose([op], lambda, 5, Accuracy.Auto)).Probes.Count} colours, error {plan.Error:G2}");
            Step("log-determinant", () => $"{op.LogDeterminant(lambda, plan!.Probes).Value:G10}");
            Step("diagonal of G", () => $"{op.ResolventDiagonals(lambda, plan!.Probes).ColumnSums()[0]:G10}");
            Step("solve 8 columns", () => op.Inverse(lambda, 8) is var solver && solver.Solve(b) is not null ? solver.GetType().Name : "");
        }

        Step("analyse", () => op.Analysis is { } analysis ? $"{analysis.FactorEntries / (double)op.Size:F0} entries a unit" : "too much fill");
        if (op.Analysis is { MultiplyAdds: < 2e11 })
        {
            SparseFactor? factor = null;
            Step("first factorization", () => $"{op.Factor(0.3).LogAbsDeterminant:G10}");
            Step("factor again", () => $"{(factor = op.Factor(0.9)).LogAbsDeterminant:G10}");
            Step("selected inversion", () => $"{factor!.Invert().TraceOfProduct(op.Matrix):G10}");
        }

        Console.WriteLine();
        PrintProducts(w);
    }

    private static void Step(string name, Func<string> work)
    {
        (TimeSpan cpu, long start) = (Environment.CpuUsage.TotalTime, Stopwatch.GetTimestamp());
        string note = work();
        Console.WriteLine($"| {name} | {Stopwatch.GetElapsedTime(start).TotalSeconds:F3} | {(Environment.CpuUsage.TotalTime - cpu).TotalSeconds:F3} | {note} |");
    }

    private static double OnThreads(int threads, Action work)
    {
        using Work.Scope scope = Work.Begin(threads, null, default);
        return Quickest(work);
    }

    private static void ScalarProduct(CsrMatrix w, Block x, Block y)
    {
        for (int i = 0; i < w.Size; i++)
        {
            for (int column = 0; column < x.Columns; column++)
            {
                double sum = 0;
                for (int k = w.Starts[i]; k < w.Starts[i + 1]; k++)
                {
                    sum += w.Values[k] * x[w.Columns[k], column];
                }

                y[i, column] = sum;
            }
        }
    }
}
