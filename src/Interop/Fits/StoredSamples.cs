using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Search;

namespace Variogrid.Interop.Fits;

/// <summary>
/// Samples as a file has them: in their own order and frame, so that they predict as they did, to the bit.
/// </summary>
internal sealed record StoredSamples(
    StoredFrame Frame,
    double[] X,
    double[] Y,
    double[] Values,
    double[]? ErrorVariances,
    StoredCovariate[] Covariates,
    bool[]? BelowLimit = null,
    double[]? Z = null,
    int[]? Holes = null
)
{
    public static StoredSamples Of(Samples samples) =>
        new(
            StoredFrame.Of(samples.Space),
            samples.Sites.X,
            samples.Sites.Y,
            samples.Values,
            samples.ErrorVariances,
            [.. samples.Sites.Covariates.Select(StoredCovariate.Of)],
            samples.BelowLimit,
            samples.Sites.Z,
            samples.Space.IsVolume ? samples.Places.Lines : null
        );

    public Samples Restore()
    {
        var space = Frame.Restore();
        var sites = new Sites(X, Y)
        {
            Z = Z,
            Covariates = Array.ConvertAll(Covariates, covariate => covariate.Restore()),
        };
        var keys = HilbertCurve.KeysOf(sites, space.Box, new Job { Threads = 1 });
        return new Samples(new Places(space, sites, keys, ErrorVariances).WithLines(Holes), Values, BelowLimit);
    }
}

/// <summary>
/// The frame of some samples. It was found before any were merged, so it cannot be found from them again.
/// </summary>
/// <param name="Box">The least x and y, and then the greatest.</param>
/// <param name="Globe">Null on a plane.</param>
/// <param name="Up">The normal at their middle.</param>
/// <param name="IsWide">Whether they span much of the globe.</param>
/// <param name="Walls">The lines that no influence crosses, if any.</param>
/// <param name="Stretch">What heights are multiplied by, in a volume.</param>
internal sealed record StoredFrame(
    double[] Box,
    Globe? Globe,
    double[] Up,
    bool IsWide,
    StoredSites[]? Walls = null,
    double? Stretch = null
)
{
    public static StoredFrame Of(Space space)
    {
        var (minX, minY, maxX, maxY) = space.Box;
        return new StoredFrame(
            [minX, minY, maxX, maxY],
            space.Globe,
            [space.Up.X, space.Up.Y, space.Up.Z],
            space.IsWide,
            space.Walls?.Lines.Select(line => new StoredSites(line.X, line.Y)).ToArray(),
            space.Stretch
        );
    }

    public Space Restore()
    {
        var box = new Box(Box[0], Box[1], Box[2], Box[3]);
        var level = new Space(Globe, box, new Point(Up[0], Up[1], Up[2]), IsWide, WallLines());
        return Stretch is double stretch ? level.Stretched(stretch) : level;
    }

    private Sites[]? WallLines() => Walls?.Select(line => new Sites(line.X, line.Y)).ToArray();
}

/// <summary>A covariate at the samples. Classes and strata have a label for each code that occurs.</summary>
internal sealed record StoredCovariate(string Name, CovariateRole Role, LabelledCode[]? Labels, double[] Values)
{
    public static StoredCovariate Of(Covariate covariate)
    {
        var labels = covariate.IsCoded
            ? Array.ConvertAll(covariate.Levels(), code => new LabelledCode(code, covariate.Label(code)))
            : null;
        return new StoredCovariate(covariate.Name, covariate.Role, labels, covariate.Values);
    }

    public Covariate Restore()
    {
        var labels = (Labels ?? []).ToDictionary(known => known.Code, known => known.Label);
        return new Covariate(Name, Values, Role)
        {
            Label = code => labels.GetValueOrDefault(code) ?? Wording.Exact(code),
        };
    }
}

/// <summary>Places without values, such as a breakline's.</summary>
internal sealed record StoredSites(double[] X, double[] Y);
