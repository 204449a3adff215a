using System.Globalization;
using SpatialPanel.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args is [Isolated.Flag, string kind, .. string[] workload])
{
    Isolated.Serve(kind, workload);
    return 0;
}

IBenchmark[] benchmarks = [.. Isolated.All<IBenchmark>().OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)];
if (benchmarks.FirstOrDefault(benchmark => benchmark.Name == args.FirstOrDefault()) is not { } chosen)
{
    Console.Error.WriteLine("Usage: dotnet run --project benchmarks/SpatialPanel.Benchmarks -c Release -- NAME [ARGUMENTS]");
    Array.ForEach(benchmarks, benchmark => Console.Error.WriteLine($"  {benchmark.Name,-16}{benchmark.Description}"));
    return 2;
}

Console.WriteLine($"{Environment.ProcessorCount} threads, .NET {Environment.Version}, Math.NET provider: {MathNet.Numerics.Providers.LinearAlgebra.LinearAlgebraControl.Provider}\n");
chosen.Run(args[1..]);
return 0;
