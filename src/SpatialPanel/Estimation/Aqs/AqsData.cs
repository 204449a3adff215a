using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>
/// The columns Z = [X, WY, Y], each by period, with the weights. Levels that the effects absorb are removed first, so that
/// they cost no digits: period means if there are time effects, and unit means of whatever has a constant coefficient.
/// </summary>
internal sealed class AqsData
{
    /// <param name="design">The response and regressors.</param>
    /// <param name="options">The model.</param>
    /// <param name="centreDummies">False leaves the time dummies their literal meaning, at a cost in digits.</param>
    public AqsData(PanelDesign design, AqsOptions options, bool centreDummies = true)
    {
        (Design, Options, Layout) = (design, options, new ParameterLayout(design, options));
        Restriction = new Restriction(Layout, options.Regimes);
        Lags = options.SpatialLag is { } lag ? [.. design.Periods.Select(period => design.Sample.Align(lag, period))] : [];
        Error = design.Sample.Align(options.SpatialError);
        Operators = [.. Lags.Append(Error).OfType<SpatialOperator>().Distinct()];
        Levels = [.. design.Regressors.Select(regressor => regressor.Values)];
        if (Layout.HasDummies)
        {
            Levels = [.. Levels, Block.Ones(Units, Periods)];
        }

        Levels = Layout.HasLag ? [.. Levels, design.Response.ByPeriod(t => Lags[t], (w, y) => w.Times(y)), design.Response] : [.. Levels, design.Response];
        Columns = Block.Join(Levels);
        PeriodMeans = new double[Columns.Columns];
        if (IsTwoWay || (Layout.HasDummies && centreDummies))
        {
            PeriodMeans = [.. Columns.ColumnSums().Select((sum, column) => Layout.IsDummy(column) ? 0 : sum / Units)];
            Columns.SubtractFromRows(PeriodMeans);
        }

        for (int first = 0; first < Columns.Columns; first += Periods)
        {
            if (first == Layout.FirstError || Restriction.IsConstant(first))
            {
                Columns.RemoveRowMeans(first, Periods);
            }
        }
    }

    public PanelDesign Design { get; }

    public AqsOptions Options { get; }

    public ParameterLayout Layout { get; }

    public Restriction Restriction { get; }

    /// <summary>W_t; empty without a spatial lag.</summary>
    public IReadOnlyList<SpatialOperator> Lags { get; }

    public SpatialOperator? Error { get; }

    /// <summary>The distinct weights.</summary>
    public IReadOnlyList<SpatialOperator> Operators { get; }

    /// <summary>The variables of Z as they came.</summary>
    public IReadOnlyList<Block> Levels { get; }

    public Block Columns { get; }

    /// <summary>What was subtracted from every unit in each column.</summary>
    public double[] PeriodMeans { get; }

    /// <summary>MZ.</summary>
    public Block ErrorColumns => field ??= Centre(Error!.Times(Columns));

    /// <summary>Z'Z.</summary>
    public Matrix<double> Gram => field ??= Columns.Cross(Columns);

    public int Units => Design.Sample.Units;

    public int Periods => Layout.Periods;

    public bool IsTwoWay => Options.Effects == Effects.TwoWay;

    /// <summary>N₀: the observations that the effects leave.</summary>
    public double Observations => (Units - (IsTwoWay ? 1.0 : 0)) * (Periods - 1);

    /// <summary>The weights of the spatial parameter at a position of θ.</summary>
    public SpatialOperator WeightsOf(int index) => Layout.IsLag(index) ? Lags[Layout.PeriodOf(index)] : Error!;

    /// <summary>
    /// Under two-way effects, removes each column's mean in place. That stands for the transformation F', whose FF' does the
    /// same, so F is never formed.
    /// </summary>
    public Block Centre(Block block) => IsTwoWay ? block.RemoveColumnMeans() : block;

    /// <summary>B_t Z_t in a new block; without a spatial error, <see cref="Columns"/> itself.</summary>
    public Block Filtered(Vector<double> theta) =>
        Error is null ? Columns : Columns.Copy().SubtractScaledColumns(ErrorColumns, column => theta[Layout.FirstError + Layout.PeriodOf(column)]);

    /// <summary>Y_t - λ_t W_t Y_t - X_t β_t, for columns laid out as Z.</summary>
    public Block Combine(Block columns, Vector<double> theta)
    {
        double[] coefficients = theta.ToArray();
        (int periods, int response) = (Periods, Layout.FirstError);
        Block combined = columns.Slice(response, periods);
        Work.For(Units, columns.Columns, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                Span<double> row = columns.Row(i), sums = combined.Row(i);
                for (int first = 0; first < response; first += periods)
                {
                    for (int t = 0; t < periods; t++)
                    {
                        sums[t] -= coefficients[first + t] * row[first + t];
                    }
                }
            }
        });
        return combined;
    }

    /// <summary>Turns cross-products a_t'b_s of columns by period into those after the unit means are removed, q_ts a_t'b_s.</summary>
    public Matrix<double> Within(Matrix<double> cross) => cross.MapIndexed((i, j, value) => Layout.Within(i, j) * value);
}
