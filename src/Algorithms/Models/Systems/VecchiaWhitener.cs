using System.Numerics;
using System.Runtime.CompilerServices;
using Variogrid.Algorithms.Domains;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Systems;

/// <summary>
/// Vecchia's (1988) approximation: each sample is conditioned on only its nearest predecessors in a coarse-to-fine
/// order, so the cost is linear. Each sample so conditioned is a term of the likelihood. Of very many samples, the
/// coarse ones and an even share of the rest are the terms.
/// </summary>
internal sealed class VecchiaWhitener : Whitener
{
    // More predecessors come closer to the exact likelihood, at a cost that grows with their cube.
    private const int Predecessors = 20;

    // A term's system has its predecessors first and its own sample last.
    private const int Size = Predecessors + 1;

    // So many terms fix a variogram's few parameters, and bound the time of a fit however many samples there are.
    public const int UsualTerms = 4000;

    // The coarsest ranks, which alone tell of the long ranges, are all terms. They are this share of them.
    private const double CoarseShare = 0.25;

    private readonly int terms;

    // One term to a lane.
    private readonly LaneNeighbours[] groups;

    private VecchiaWhitener(Places places, int[] termSamples, LaneNeighbours[] groups)
        : base(places)
    {
        TermSamples = termSamples;
        terms = termSamples.Length;
        this.groups = groups;
    }

    /// <summary>The sample that each term is of.</summary>
    public int[] TermSamples { get; }

    public static VecchiaWhitener Create(Places places, Job job, int mostTerms = UsualTerms, Anisotropy? metric = null)
    {
        int[] order = CoarseToFine.Order(places.Count);
        int[] ranks = places.Count <= mostTerms ? Arrays.Indices(places.Count) : ThinnedRanks(places.Count, mostTerms);
        var predecessors = CoarseToFine.Predecessors(places, order, ranks, Predecessors, metric, job);

        int[] MembersOf(int term)
        {
            var members = new int[Size];
            Array.Fill(members, LaneNeighbours.Gap);
            if (term >= ranks.Length)
                return members;

            predecessors[term].CopyTo(members, 0);
            members[^1] = order[ranks[term]];
            return members;
        }

        var groups = new LaneNeighbours[LagBuffer.Groups(ranks.Length)];
        for (int group = 0; group < groups.Length; group++)
        {
            var lists = Enumerable.Range(group * Lanes.Count, Lanes.Count).Select(MembersOf);
            groups[group] = LaneNeighbours.WithGaps(places.Points, [.. lists]);
        }
        return new VecchiaWhitener(places, order.Take(ranks), groups);
    }

    public override (double[][], double)? Whiten(Covariance covariance, double[]? errorVariances, double[][] columns) =>
        WhitenTerms(covariance, errorVariances, columns) is var (whitened, logVariances)
            ? (whitened, logVariances.Sum())
            : null;

    /// <summary>As <see cref="Whiten"/>, with the logarithm of each term's variance in place of their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[][] Columns, double[] LogVariances)? WhitenTerms(
        Covariance covariance,
        double[]? errorVariances,
        double[][] columns
    )
    {
        var apart = Domain.Covariances(covariance).WithoutNugget;
        var sill = new Lanes(apart.AtZero);
        var matrix = new Lanes[(Size + columns.Length + LaneCholesky.SpareRows) * Size];
        var whitened = Array.ConvertAll(columns, _ => new double[terms]);
        var logVariances = new double[terms];
        for (int group = 0; group < groups.Length; group++)
        {
            for (int i = 0; i < Size; i++)
            {
                apart.FillRow(groups[group], i, groups[group], i, matrix.AsSpan(i * Size));
                matrix[i * Size + i] = sill;
            }
            FillValues(groups[group], errorVariances, columns, matrix.Scalars());

            var leastPivot = LaneCholesky.Factor(matrix, Size, Size, Size + columns.Length);
            if (!Vector.GreaterThanAll(leastPivot, Singularity.LeastPivot * sill))
                return null;

            // The last entry of each row is the term's own, and the factor's diagonal is stored inverted.
            int first = group * Lanes.Count;
            for (int lane = 0; lane < Math.Min(Lanes.Count, terms - first); lane++)
            {
                logVariances[first + lane] = -2 * Math.Log(matrix[Size * Size - 1][lane]);
                for (int j = 0; j < columns.Length; j++)
                    whitened[j][first + lane] = matrix[(Size + j + 1) * Size - 1][lane];
            }
        }
        return (whitened, logVariances);
    }

    // Each column becomes a row below the matrix, with 0 in the gaps, and the errors go on the diagonal.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillValues(
        LaneNeighbours group,
        double[]? errorVariances,
        double[][] columns,
        Span<double> matrix
    )
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            var members = group[lane];
            for (int i = 0; i < members.Length; i++)
            {
                bool isGap = members[i] == LaneNeighbours.Gap;
                for (int j = 0; j < columns.Length; j++)
                    matrix[((Size + j) * Size + i) * Lanes.Count + lane] = isGap ? 0 : columns[j][members[i]];
                if (errorVariances is not null && !isGap)
                    matrix[(i * Size + i) * Lanes.Count + lane] += errorVariances[members[i]];
            }
        }
    }

    // Past the coarse ones, ranks grow geometrically, which gives about as many terms to each halving of the spacing.
    private static int[] ThinnedRanks(int count, int terms)
    {
        double coarse = CoarseShare * terms;
        double growth = Math.Log(count / coarse) / (terms - coarse);
        var ranks = new int[terms];
        for (int i = 1; i < ranks.Length; i++)
        {
            int geometric = i < coarse ? 0 : (int)(coarse * Math.Exp(growth * (i - coarse)));
            ranks[i] = Math.Max(ranks[i - 1] + 1, geometric);
        }
        return ranks;
    }
}
