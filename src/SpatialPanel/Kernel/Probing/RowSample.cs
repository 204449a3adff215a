namespace SpatialPanel.Kernel;

/// <summary>
/// A few rows of G = P + aP² + a²P³ + ..., P being the mean of the scaled |W|'s, computed locally. The share of their
/// squares that falls on units of the row's own colour is the error variance of a probed trace over its sampling variance.
/// </summary>
internal sealed class RowSample
{
    private const int SampledRows = 96;
    private const int LinksPerRow = 120_000;
    private const double Negligible = 2e-6;

    private readonly List<(int Unit, int[] Others, double[] Squares)> rows = [];
    private readonly double total;

    public RowSample(IReadOnlyList<SpatialOperator> operators, double strength)
    {
        int n = operators[0].Size;
        var random = new RandomStream(0, 2);
        double[] row = new double[n], incoming = new double[n];
        for (int sample = 0; sample < SampledRows; sample++)
        {
            int unit = random.Index(n);
            List<int> reached = Spread(operators, strength, unit, row, incoming);
            int[] others = [.. reached.Where(other => other != unit)];
            double[] squares = [.. others.Select(other => row[other] * row[other])];
            total += squares.Sum() + (row[unit] * row[unit]);
            reached.ForEach(other => row[other] = 0);
            Array.Sort(squares, others);
            rows.Add((unit, others, squares));
        }
    }

    /// <summary>The error, in sampling standard deviations, that a good colouring with this many colours would leave.</summary>
    public double Predict(int colours) =>
        Relative(rows.Sum(row => row.Squares.Take(row.Squares.Length - (colours * (colours <= 32 ? 3 : 4) / 2)).Sum()) / colours);

    /// <summary>The same error, measured for a colouring.</summary>
    public double Measure(int[] colours) =>
        Relative(rows.Sum(row => row.Squares.Where((_, k) => colours[row.Others[k]] == colours[row.Unit]).Sum()));

    private static List<int> Spread(IReadOnlyList<SpatialOperator> operators, double strength, int unit, double[] row, double[] incoming)
    {
        List<int> reached = [], touched = [];
        List<(int Unit, double Mass)> front = [(unit, 1)];
        for (long links = 0; front.Count > 0 && links < LinksPerRow;)
        {
            foreach (SpatialOperator w in operators)
            {
                CsrMatrix matrix = w.Matrix;
                double scale = 1 / (w.BasisRadius * operators.Count);
                for (int f = 0; f < front.Count && links < 2 * LinksPerRow; f++)
                {
                    (int from, double mass) = front[f];
                    for (int k = matrix.Starts[from]; k < matrix.Starts[from + 1]; k++, links++)
                    {
                        Deposit(incoming, touched, matrix.Columns[k], mass * scale * Math.Abs(matrix.Values[k]));
                    }
                }
            }

            front.Clear();
            foreach (int to in touched)
            {
                Deposit(row, reached, to, incoming[to]);
                if (incoming[to] * strength > Negligible)
                {
                    front.Add((to, incoming[to] * strength));
                }

                incoming[to] = 0;
            }

            touched.Clear();
        }

        return reached;
    }

    private static void Deposit(double[] masses, List<int> holders, int unit, double mass)
    {
        if (masses[unit] == 0 && mass > 0)
        {
            holders.Add(unit);
        }

        masses[unit] += mass;
    }

    private double Relative(double squares) => total > 0 ? Math.Sqrt(squares / total) : 0;
}
