using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Models.FeSdpd;

namespace SpatialPanel.Tests.Models.FeSdpd;

/// <summary>A model's exact equations at any point, in the parameters that users see rather than the centred ones.</summary>
internal sealed class Internals
{
    private readonly Matrix<double> centring;
    private readonly Vector<double> shift;

    public Internals(FeSdpdModel model, PanelData panel)
    {
        Problem = new Problem(model, panel, new FitOptions { Accuracy = Accuracy.Exact });
        Finder = Problem.Solve(_ => 0, _ => []).Finder;
        (Matrix<double> map, shift) = Problem.Data.Uncentring();
        centring = map.Inverse();
        Names = [.. Problem.Data.Names];
    }

    public Problem Problem { get; }

    public RootFinder Finder { get; }

    public List<string> Names { get; }

    public Likelihood Likelihood => new(Problem.Products, Finder.Tables);

    public Parameters Point(Func<string, double> value)
    {
        Vector<double> all = centring * (Vector<double>.Build.DenseOfEnumerable(Names.Select(value)) - shift);
        int first = Problem.Data.BetaCount;
        return new Parameters(Vector<double>.Build.Dense(first, c => all[c]), all.SubVector(first, Problem.Structure.Count), all[^1]);
    }

    public Vector<double> Score(Parameters at) => Finder.Equations.Score(at) * centring;

    public Matrix<double> Jacobian(Parameters at) => Uncentred(Finder.Equations.Jacobian(at));

    public Matrix<double> Middle(Parameters at, FeSdpdVariance variance) => Uncentred(Variance(at).Of(variance));

    public Matrix<double> PublishedTerms(Parameters at) => Variance(at).MartingaleDifferences(estimatedVariances: true).ToMatrix() * centring;

    private ScoreVariance Variance(Parameters at) => new(new ScoreTerms(Finder.Equations, Finder.Tables, at), Matrix<double>.Build.DenseIdentity(Names.Count));

    private Matrix<double> Uncentred(Matrix<double> matrix) => centring.TransposeThisAndMultiply(matrix * centring);
}
