using MathNet.Numerics.LinearAlgebra;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Multivariate;

/// <summary>
/// Fits a positive semidefinite matrix of sills to each shared structure, by weighted least squares on all the direct
/// and cross variograms at once.
/// </summary>
internal static class SillFit
{
    // The error falls as the square of the count, and a step costs only a few small matrices.
    private const int Iterations = 1500;

    // Two variables without lags get a weak pull towards no correlation. Those with lags have weights that sum to 1.
    private const double WeightWithoutLags = 1e-3;

    // One close pair must not outweigh every other lag, so no lag counts as closer than a twentieth of the longest.
    private const double LongestOverClosest = 20;

    // A sill below this share of its variable's variance is only rounding.
    private const double NegligibleSill = 1e-9;

    /// <summary>The sills of the standardised variables, a matrix for each structure.</summary>
    /// <param name="variograms">The lags of each variable, and of each two.</param>
    /// <param name="structures">Each with a sill of 1.</param>
    /// <param name="deviations">Each variable's standard deviation.</param>
    public static Matrix<double>[] Fit(CrossLags[] variograms, Structure[] structures, double[] deviations)
    {
        var equations = Array.ConvertAll(variograms, variogram => EquationsFor(variogram, structures, deviations));
        var zeros = Array.ConvertAll(structures, _ => Matrix<double>.Build.Dense(deviations.Length, deviations.Length));
        var sills = Descend(equations, zeros);
        return Array.ConvertAll(sills, WithoutNegligibleSills);
    }

    private static NormalEquations EquationsFor(CrossLags variogram, Structure[] structures, double[] deviations)
    {
        var (first, second, lags, areCovariances) = variogram;
        if (lags.Count == 0)
        {
            var ridge = WeightWithoutLags * Matrix<double>.Build.DenseIdentity(structures.Length);
            return new NormalEquations(first, second, ridge, Vector<double>.Build.Dense(structures.Length));
        }

        var design = Matrix<double>.Build.Dense(lags.Count, structures.Length, (lag, k) =>
            UnitValue(structures[k], lags[lag], areCovariances)
        );
        double unit = deviations[first] * deviations[second];
        var observed = Vector<double>.Build.Dense(lags.Count, lag => lags[lag].Semivariance / unit);

        var weights = WeightsOf(lags);
        double totalWeight = weights.Sum();
        var weighted = design.MapIndexed((lag, _, value) => value * weights[lag] / totalWeight);
        var gram = weighted.TransposeThisAndMultiply(design);
        var moments = weighted.TransposeThisAndMultiply(observed);
        return new NormalEquations(first, second, gram, moments);
    }

    private static double UnitValue(Structure structure, Lag lag, bool asCovariance)
    {
        double semivariance = lag.SemivarianceOf(new Variogram(structure));
        return asCovariance ? 1 - semivariance : semivariance;
    }

    // Pairs over squared distance, as for a single variogram.
    private static Vector<double> WeightsOf(IReadOnlyList<Lag> lags)
    {
        double closest = lags.Max(lag => lag.StretchedDistance) / LongestOverClosest;
        double WeightOf(Lag lag) => lag.Pairs / Math.Pow(Math.Max(lag.StretchedDistance, closest), 2);
        return Vector<double>.Build.DenseOfEnumerable(lags.Select(WeightOf));
    }

    // Projected gradient descent with Nesterov's momentum. The problem is convex, so it has one answer.
    private static Matrix<double>[] Descend(NormalEquations[] equations, Matrix<double>[] start)
    {
        // A trace is at least the largest eigenvalue, so this step never overshoots.
        double step = 1 / equations.Max(equation => equation.Gram.Trace());

        var sills = start;
        var ahead = start;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            var next = Array.ConvertAll(StepDownhill(equations, ahead, step), NearestValid);
            double momentum = iteration / (iteration + 3.0);
            ahead = [.. next.Zip(sills, (after, before) => after + momentum * (after - before))];
            sills = next;
        }
        return sills;
    }

    private static Matrix<double>[] StepDownhill(NormalEquations[] equations, Matrix<double>[] sills, double step)
    {
        var moved = Array.ConvertAll(sills, matrix => matrix.Clone());
        foreach (var (first, second, gram, moments) in equations)
        {
            var pairSills = Vector<double>.Build.Dense(sills.Length, k => sills[k][first, second]);
            var gradient = gram * pairSills - moments;
            for (int k = 0; k < sills.Length; k++)
            {
                moved[k][first, second] -= step * gradient[k];
                moved[k][second, first] = moved[k][first, second];
            }
        }
        return moved;
    }

    // The nearest positive semidefinite matrix has the negative eigenvalues set to 0.
    private static Matrix<double> NearestValid(Matrix<double> matrix)
    {
        var eigen = matrix.Evd(Symmetricity.Symmetric);
        return eigen.EigenVectors * eigen.D.PointwiseMaximum(0) * eigen.EigenVectors.Transpose();
    }

    // A sill that is only rounding must not carry a cross sill that exceeds it.
    private static Matrix<double> WithoutNegligibleSills(Matrix<double> sills) =>
        sills.MapIndexed((i, j, sill) => Math.Min(sills[i, i], sills[j, j]) < NegligibleSill ? 0 : sill);

    /// <summary>
    /// The least-squares problem of one direct or cross variogram, with an unknown for each structure.
    /// </summary>
    private sealed record NormalEquations(int First, int Second, Matrix<double> Gram, Vector<double> Moments);
}
