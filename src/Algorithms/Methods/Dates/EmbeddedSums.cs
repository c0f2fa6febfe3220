namespace Variogrid.Algorithms.Dates;

/// <summary>Some sums, with what every system that is asked about them needs.</summary>
internal sealed class EmbeddedSums
{
    private readonly Strided terms;

    public EmbeddedSums(Sums sums, DatedDomain domain)
    {
        var space = domain.Network.Places.Space;
        Sums = sums;
        Points = space.Embed(sums.Points);
        Truths = sums.Truths();
        TruePoints = sums.Gaps is null ? Points : space.Embed(Truths.Points);
        terms = domain.Terms.At(sums.Points);
    }

    public Sums Sums { get; }

    public Points Points { get; }

    public Sums Truths { get; }

    public Points TruePoints { get; }

    /// <summary>The sum of its points' terms.</summary>
    public double[] TermsOf(int sum)
    {
        var summed = new double[terms.Columns];
        for (int point = Sums.Starts[sum]; point < Sums.Starts[sum + 1]; point++)
            DenseProduct.AddMultiple(summed, Sums.Shares[point], terms.Row(point));
        return summed;
    }
}
