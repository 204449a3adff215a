using System.Collections.Concurrent;
using System.Reflection;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace SpatialPanel.Tests.Kernel;

/// <summary>MKL takes over by replacing Math.NET's provider. That is one for the whole process, so these tests run alone.</summary>
[CollectionDefinition(nameof(ProviderTests), DisableParallelization = true)]
[Collection(nameof(ProviderTests))]
public class ProviderTests
{
    [Fact]
    public void The_dense_work_of_a_fit_goes_through_the_provider()
    {
        static double Fit() => new IfeDspdModel("log(gsp) ~ log(emp)") { SpatialLag = Files.Us48(), Factors = 1 }.Fit(Files.Munnell().SelectPeriods(1981, 1986)).Coefficients["spatial_lag"].Estimate;
        (ILinearAlgebraProvider usual, double expected) = (LinearAlgebraControl.Provider, Fit());
        ILinearAlgebraProvider counting = DispatchProxy.Create<ILinearAlgebraProvider, CountingProvider>();
        LinearAlgebraControl.Provider = counting;
        try
        {
            Fit().Should().Be(expected);
        }
        finally
        {
            LinearAlgebraControl.Provider = usual;
        }

        ((CountingProvider)counting).Calls.Keys.Should().Contain(["EigenDecomp", "LUFactor", "CholeskyFactor", "MatrixMultiply"]);
    }

    public class CountingProvider : DispatchProxy
    {
        public ConcurrentDictionary<string, int> Calls { get; } = [];

        protected override object Invoke(MethodInfo targetMethod, object[] args)
        {
            Calls.AddOrUpdate(targetMethod.Name, 1, (_, count) => count + 1);
            return targetMethod.Invoke(ManagedLinearAlgebraProvider.Instance, BindingFlags.DoNotWrapExceptions, null, args, null);
        }
    }
}
