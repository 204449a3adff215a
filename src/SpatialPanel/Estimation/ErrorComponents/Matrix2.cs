namespace SpatialPanel.Estimation;

/// <summary>The 2 x 2 matrix [[A, B], [C, D]], as a value: likelihood searches handle thousands of them.</summary>
internal readonly record struct Matrix2(double A, double B, double C, double D)
{
    public double Determinant => (A * D) - (B * C);

    public Matrix2 Transposed => new(A, C, B, D);

    public Matrix2 Inverse => 1 / Determinant * new Matrix2(D, -B, -C, A);

    public double this[int row, int column] => row == 0 ? (column == 0 ? A : B) : (column == 0 ? C : D);

    public static Matrix2 Diagonal(double first, double second) => new(first, 0, 0, second);

    public static Matrix2 Create(Func<int, int, double> entry) => new(entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1));

    public static Matrix2 operator +(Matrix2 x, Matrix2 y) => new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

    public static Matrix2 operator -(Matrix2 x, Matrix2 y) => x + (-1 * y);

    public static Matrix2 operator *(double factor, Matrix2 x) => new(factor * x.A, factor * x.B, factor * x.C, factor * x.D);

    public static Matrix2 operator *(Matrix2 x, Matrix2 y) =>
        new((x.A * y.A) + (x.B * y.C), (x.A * y.B) + (x.B * y.D), (x.C * y.A) + (x.D * y.C), (x.C * y.B) + (x.D * y.D));

    /// <summary>The sum of the elementwise products.</summary>
    public double Dot(Matrix2 other) => (A * other.A) + (B * other.B) + (C * other.C) + (D * other.D);

    /// <summary>this middle this'.</summary>
    public Matrix2 Around(Matrix2 middle) => this * middle * Transposed;

    /// <summary>V and the roots d with V' psi V = I and V' phi V = diag(d). Diagonal matrices give a diagonal V.</summary>
    public static (Matrix2 Vectors, double[] Roots) Diagonalize(Matrix2 phi, Matrix2 psi)
    {
        double first = Math.Sqrt(psi.A);
        Matrix2 whiten = new Matrix2(first, 0, psi.B / first, Math.Sqrt(psi.Determinant / psi.A)).Inverse, white = whiten.Around(phi);
        (double sin, double cos) = Math.SinCos(white.B == 0 ? 0 : Math.Atan2(2 * white.B, white.A - white.D) / 2);
        var rotation = new Matrix2(cos, sin, -sin, cos);
        Matrix2 roots = rotation.Around(white);
        return ((rotation * whiten).Transposed, [Math.Max(0, roots.A), Math.Max(0, roots.D)]);
    }
}
