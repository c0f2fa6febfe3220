using System.Numerics.Tensors;

namespace Variogrid.Algorithms.Numerics;

/// <summary>
/// Minimises by BFGS with backtracking. It keeps what it has learnt of the curvature, so a function that has changed a
/// little is minimised again in a few steps.
/// </summary>
internal sealed class QuasiNewton
{
    // A step must gain this share of what its slope promised (Armijo's rule).
    private const double LeastShareOfPromise = 1e-4;

    // A step that does not is cut to this share.
    private const double Backtrack = 0.3;

    // No entry moves by more in one step. The vector's entries are of the order of 1.
    private const double LongestStep = 1;

    private readonly Strided inverseCurvature;

    /// <param name="start">The first point.</param>
    /// <param name="curvature">A guess of the second derivative along each entry.</param>
    public QuasiNewton(double[] start, double curvature)
    {
        Point = start;
        inverseCurvature = Strided.Zeros(start.Length, start.Length);
        for (int k = 0; k < start.Length; k++)
            inverseCurvature[k, k] = 1 / curvature;
    }

    /// <summary>The best so far.</summary>
    public double[] Point { get; private set; }

    /// <param name="function">Gives a value and its gradient.</param>
    /// <param name="tolerance">It stops when the next step promises less than this.</param>
    /// <param name="evaluations">Or after so many.</param>
    public void Descend(Func<double[], (double Value, double[] Gradient)> function, double tolerance, int evaluations)
    {
        var (value, gradient) = function(Point);
        double length = 1;
        for (int spent = 1; spent < evaluations; spent++)
        {
            var step = inverseCurvature.Times(gradient);
            if (!(TensorPrimitives.Dot<double>(step, gradient) / 2 > tolerance))
                return;

            double longest = step.Max(Math.Abs);
            TensorPrimitives.Multiply(step, -length * Math.Min(1, LongestStep / longest), step);
            double[] trial = [.. Point.Zip(step, (from, by) => from + by)];
            var (trialValue, trialGradient) = function(trial);
            if (!(trialValue <= value + LeastShareOfPromise * TensorPrimitives.Dot<double>(step, gradient)))
            {
                length *= Backtrack;
                continue;
            }

            Learn(step, [.. trialGradient.Zip(gradient, (after, before) => after - before)]);
            (Point, value, gradient, length) = (trial, trialValue, trialGradient, 1);
        }
    }

    private void Learn(double[] step, double[] changeOfGradient)
    {
        // A step along which the function is not convex would spoil the estimate.
        double product = TensorPrimitives.Dot<double>(step, changeOfGradient);
        if (!(product > 0))
            return;

        var expected = inverseCurvature.Times(changeOfGradient);
        double ofStep = (1 + TensorPrimitives.Dot<double>(changeOfGradient, expected) / product) / product;
        for (int k = 0; k < step.Length; k++)
        {
            DenseProduct.AddMultiple(inverseCurvature.Row(k), ofStep * step[k] - expected[k] / product, step);
            DenseProduct.AddMultiple(inverseCurvature.Row(k), -step[k] / product, expected);
        }
    }
}
