using System.Numerics.Tensors;
using Variogrid.Algorithms.Domains;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Systems;

/// <summary>
/// Turns columns of values at the samples into independent ones of unit variance, under any covariance: the heart of
/// a Gaussian likelihood.
/// </summary>
internal abstract class Whitener(Places places)
{
    // A fit factors the matrix hundreds of times, at a cost that grows with the cube of this.
    private const int ExactUpTo = 300;

    protected Domain Domain { get; } = new(places);

    /// <summary>
    /// Exact for a few hundred samples, and Vecchia's approximation beyond, with neighbours by the metric.
    /// </summary>
    public static Whitener For(
        Places places,
        Job job,
        int mostTerms = VecchiaWhitener.UsualTerms,
        Anisotropy? metric = null
    ) => places.Count <= ExactUpTo ? Exact(places) : VecchiaWhitener.Create(places, job, mostTerms, metric);

    /// <summary>
    /// Among walls, a sample can only be conditioned on those that it sees, so that is approximate too.
    /// </summary>
    public static Whitener Exact(Places places) =>
        places.Space.Walls is null
            ? new ExactWhitener(places)
            : VecchiaWhitener.Create(places, new Job { Threads = 1 });

    /// <summary>
    /// The whitened columns and the covariance matrix's log-determinant. It is null if the matrix is singular, so that
    /// a fit can pass over that model. Many threads may call this at once.
    /// </summary>
    public abstract (double[][] Columns, double LogDeterminant)? Whiten(
        Covariance covariance,
        double[]? errorVariances,
        double[][] columns
    );

    /// <summary>The whitened columns under a model that is settled, whose system is repaired if need be.</summary>
    public double[][] WhitenRepairing(Covariance covariance, double[][] columns, Job job)
    {
        double[][]? whitened = null;
        bool Attempt(double added)
        {
            var diagonal = Arrays.Filled(places.Count, added);
            if (places.ErrorVariances is { } errors)
                TensorPrimitives.Add(diagonal, errors, diagonal);
            whitened = Whiten(covariance, diagonal, columns)?.Columns;
            return whitened is not null;
        }

        Singularity.Repair(covariance.AtZero, Attempt, job);
        return whitened!;
    }

    private sealed class ExactWhitener(Places places) : Whitener(places)
    {
        public override (double[][], double)? Whiten(
            Covariance covariance,
            double[]? errorVariances,
            double[][] columns
        )
        {
            // Whoever tries many models runs them side by side, a thread each.
            var matrix = CovarianceMatrix.Of(Domain.Covariances(covariance), errorVariances);
            if (matrix.TryFactor(new Job { Threads = 1 }) is not { } factor)
                return null;

            var whitened = Array.ConvertAll(columns, column => (double[])column.Clone());
            foreach (var column in whitened)
                factor.Solve(column);
            return (whitened, factor.LogDeterminant);
        }
    }
}
