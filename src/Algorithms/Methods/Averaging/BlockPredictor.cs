using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Regions;

namespace Variogrid.Algorithms.Averaging;

/// <summary>Averages over rectangles centred on the targets, each taken on a regular lattice of points.</summary>
/// <param name="inner">Predicts at points.</param>
/// <param name="grain">How finely it varies, if that is known.</param>
/// <param name="sizeAt">A block's width and height in map coordinates, at a given y.</param>
/// <param name="pointsPerSide">The lattice; null for as fine a one as each block needs.</param>
internal sealed class BlockPredictor(
    Predictor inner,
    Grain? grain,
    Func<double, (double Width, double Height)> sizeAt,
    int? pointsPerSide
) : WrapperPredictor(inner)
{
    public override Estimates Predict(Sites targets, Request request, Job job)
    {
        var estimates = new Estimates(targets.Count, request.WithVariance && HasVariance);
        var averages = new SetAverages(Inner, isClassical: pointsPerSide is not null, DescribePartial);
        averages.Fill(estimates, Arrays.Indices(targets.Count), block => LatticeOf(targets, block, job), job);
        return estimates;
    }

    // A sum of blocks is a sum of all their points that have an answer.
    public override double[] VariancesOf(Sums sums, Job job)
    {
        (Sites, double[]) PointsOf(int block)
        {
            var whole = LatticeOf(sums.Points, block, job.Quiet());
            var predictions = Inner.Predict(whole.Points, Request.Predictions, job.Quiet()).Prediction;
            var answered = AveragedArea.Of(whole, predictions)!.Lattice;
            return (answered.Points, Array.ConvertAll(answered.Shares, share => share * sums.Shares[block]));
        }

        var blocks = Sums.Of(Array.ConvertAll(Arrays.Indices(sums.Points.Count), PointsOf));
        var starts = blocks.Starts.Take(sums.Starts);
        return Inner.VariancesOf(sums with { Points = blocks.Points, Shares = blocks.Shares, Starts = starts }, job);
    }

    private static string DescribePartial(long count) => SetAverages.DescribePartial(count, "block");

    private static string DescribeCoarse(long count) => SetAverages.DescribeCoarse(count, "block");

    // Each point keeps the covariates that its block brought.
    private CellLattice LatticeOf(Sites targets, int block, Job job)
    {
        var (x, y) = (targets.X[block], targets.Y[block]);
        var (width, height) = sizeAt(y);
        int needed = grain?.PointsFor(new Box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)) ?? 0;
        int side = pointsPerSide ?? Math.Max(Blocks.UsualPointsPerSide, (int)Math.Ceiling(Math.Sqrt(needed)));
        if (SetAverages.IsTooCoarse(side * side, needed))
            job.Tally(1, DescribeCoarse);

        // In a volume, a block is level.
        var lattice = CellLattice.OfRectangle(x, y, width, height, side).With(targets.Covariates, block);
        return targets.Z is { } z
            ? lattice with
            {
                Points = lattice.Points with { Z = Arrays.Filled(lattice.Count, z[block]) },
            }
            : lattice;
    }
}
