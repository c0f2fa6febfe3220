namespace Variogrid.Algorithms.Data;

/// <summary>
/// Places, as columns of map coordinates (or longitude and latitude in degrees), with what else is known there.
/// </summary>
public sealed record Sites(double[] X, double[] Y)
{
    /// <summary>How many places there are.</summary>
    public int Count => X.Length;

    /// <summary>
    /// Heights, upward and in any one unit; null on a map. Samples that have them fill a volume, and their targets need
    /// them too.
    /// </summary>
    public double[]? Z { get; init; }

    /// <summary>Targets need the same covariates as the samples, by name.</summary>
    public IReadOnlyList<Covariate> Covariates { get; init; } = [];

    /// <summary>The places of all the parts, which must have the same covariates.</summary>
    internal static Sites Join(params IReadOnlyList<Sites> parts)
    {
        double[] Joined(Func<Sites, double[]> column) => [.. parts.SelectMany(column)];

        var covariates = parts.Count > 0 ? parts[0].Covariates : [];
        return new Sites(Joined(part => part.X), Joined(part => part.Y))
        {
            Z = parts is [{ Z: not null }, ..] ? Joined(part => part.Z!) : null,
            Covariates =
            [
                .. covariates.Select(each => each with { Values = Joined(part => part.Covariate(each.Name)) }),
            ],
        };
    }

    internal double[] Covariate(string name)
    {
        // This runs for every target of a drift, so it makes no enumerator.
        for (int i = 0; i < Covariates.Count; i++)
        {
            if (Covariates[i].Name == name)
                return Covariates[i].Values;
        }
        throw new InputException($"The targets lack the covariate {name}, which the samples have. Give it for both.");
    }

    internal IEnumerable<Covariate> WithRole(params CovariateRole[] roles) =>
        Covariates.Where(covariate => roles.Contains(covariate.Role));

    /// <summary>The first of each run of places that share their x and y, as a station's or a hole's do.</summary>
    internal int[] FirstAtEachPlace() =>
        Arrays.IndicesWhere(Count, i => i == 0 || X[i] != X[i - 1] || Y[i] != Y[i - 1]);

    internal Sites Take(int[] indices)
    {
        var taken = new Sites(X.Take(indices), Y.Take(indices)) { Z = Z?.Take(indices) };
        if (Covariates.Count == 0)
            return taken;

        return taken with
        {
            Covariates = [.. Covariates.Select(each => each with { Values = each.Values.Take(indices) })],
        };
    }
}
