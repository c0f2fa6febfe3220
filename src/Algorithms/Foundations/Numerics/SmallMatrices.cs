using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Variogrid.Algorithms.Numerics;

/// <summary>
/// Covariance matrices of some hundred rows, which are held whole and factored on the calling thread.
/// </summary>
internal static class SmallMatrices
{
    // As shares of the greatest variance: the least that rounding leaves meaningful, and the most that is ever added.
    private const double LeastJitter = 1e-13;
    private const double MostJitter = 1e-3;
    private const double JitterGrowth = 100;

    private static readonly Job OneThread = new() { Threads = 1 };

    /// <param name="matrix">Its lower triangle is read.</param>
    /// <param name="diagonal">Anything to add to it there.</param>
    public static Cholesky Factor(Strided matrix, double[]? diagonal = null)
    {
        double greatest = Arrays.Indices(matrix.Rows).Max(row => matrix[row, row]);
        void Fill(int first, Panel panel)
        {
            var entries = panel.Values;
            int end = Math.Min(matrix.Rows, first + Panel.Width);
            for (int column = first; column < end; column++)
            {
                var mirrored = matrix.Row(column);
                for (int row = 0; row <= column; row++)
                    entries[row * Panel.Width + column - first] = mirrored[row];
                for (int row = column + 1; row < end; row++)
                    entries[row * Panel.Width + column - first] = matrix[row, column];
                entries[column * Panel.Width + column - first] += diagonal?[column] ?? 0;
            }
        }

        return Factor(matrix.Rows, Fill, greatest);
    }

    /// <summary>As <see cref="Cholesky.Factor"/>, with as little added to the diagonal as makes it succeed.</summary>
    /// <param name="size">The matrix's rows.</param>
    /// <param name="fill">Overwrites a panel.</param>
    /// <param name="greatest">The size of its largest entry.</param>
    public static Cholesky Factor(int size, Action<int, Panel> fill, double greatest)
    {
        for (double jitter = LeastJitter; jitter < MostJitter; jitter *= JitterGrowth)
        {
            void FillWithJitter(int first, Panel panel)
            {
                fill(first, panel);
                for (int column = 0; column < Panel.Width; column++)
                    panel[first + column, column] += jitter * greatest;
            }

            if (Cholesky.Factor(size, FillWithJitter, leastPivot: jitter * greatest / 2, OneThread) is { } factor)
                return factor;
        }
        throw new InputException(
            "The samples' covariances cannot be solved. "
                + "Check for codes of missing values, and name them with --no-data."
        );
    }

    /// <summary>The whole inverse of the matrix that has this factor.</summary>
    public static Strided Inverse(Cholesky factor)
    {
        int size = factor.Size;
        var rented = ArrayPool<double>.Shared.Rent(size * size);
        var ofFactor = new Strided(rented, size, size, Offset: 0, RowStep: size, ColumnStep: 1);
        using var panel = new Panel(size);
        for (int first = 0; first < size; first += Panel.Width)
        {
            int columns = Math.Min(Panel.Width, size - first);
            panel.Values.Clear();
            for (int column = 0; column < columns; column++)
                panel[first + column, column] = 1;
            factor.Solve(panel, first);
            for (int row = 0; row < size; row++)
                panel.Values.Slice(row * Panel.Width, columns).CopyTo(ofFactor.Row(row)[first..]);
        }

        var inverse = Strided.Zeros(size, size);
        DenseProduct.Add(inverse, 1, ofFactor.Transposed, ofFactor, isLowerOnly: true);
        ArrayPool<double>.Shared.Return(rented);
        inverse.MirrorLowerTriangle();
        return inverse;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MirrorLowerTriangle(this Strided matrix)
    {
        for (int row = 0; row < matrix.Rows; row++)
        {
            for (int column = 0; column < row; column++)
                matrix[column, row] = matrix[row, column];
        }
    }

    public static double[] InverseDiagonal(Cholesky factor) => factor.InverseDiagonal(OneThread);

    /// <summary>The solution of the system that has this factor.</summary>
    public static double[] Solve(Cholesky factor, double[] right)
    {
        double[] solution = [.. right];
        factor.Solve(solution);
        factor.SolveTransposed(solution);
        return solution;
    }

    public static double[] Times(this Strided matrix, double[] vector)
    {
        var product = new double[matrix.Rows];
        for (int row = 0; row < product.Length; row++)
            product[row] = TensorPrimitives.Dot<double>(matrix.Row(row), vector);
        return product;
    }

    /// <summary>The sum of the products of their entries. Neither may be a part of another.</summary>
    public static double Dot(this Strided a, Strided b) => TensorPrimitives.Dot<double>(a.Data, b.Data);
}
