using System.Runtime.CompilerServices;

namespace Variogrid.Algorithms.Data;

/// <summary>Sorts rows into the usable, the missing and the impossible.</summary>
internal static class SampleChecks
{
    // Longitudes may run from -180 or from 0, so either sign is allowed a whole turn.
    private const double MostLongitude = 360;
    private const double MostLatitude = 90;

    /// <summary>The rows with nothing missing. The others get a notice; an impossible number is refused.</summary>
    public static int[] UsableRows(Sites sites, double[] values, SampleOptions options, Job job)
    {
        var errors = options.ErrorVariances;
        var usable = Arrays.IndicesWhere(sites.Count, row => IsComplete(sites, values, errors, row));
        if (usable.Length == 0)
            throw new InputException(
                "No row has both a position and a value. Check --field, and any filter or selection on the samples."
            );

        RequirePossible(sites, values, errors, usable);
        if (options.Globe is not null)
            RequireOnGlobe(sites);

        int skipped = sites.Count - usable.Length;
        if (skipped > 0)
        {
            string missing = errors is null ? "value or position" : "value, position or error variance";
            job.Notice($"Skipped {Wording.Count(skipped, "row")} of {sites.Count} with no {missing}.");
        }

        foreach (var covariate in sites.Covariates)
            usable = RowsWith(covariate, usable, job);
        return usable;
    }

    /// <summary>How many rows have a position, a value and, where errors are stated, an error variance.</summary>
    public static int CountWithValues(Sites sites, double[] values, double[]? errors)
    {
        int count = 0;
        for (int row = 0; row < sites.Count; row++)
            count += IsComplete(sites, values, errors, row) ? 1 : 0;
        return count;
    }

    /// <summary>Refuses coordinates that cannot be degrees. Missing ones pass.</summary>
    public static void RequireOnGlobe(Sites sites)
    {
        for (int i = 0; i < sites.Count; i++)
        {
            if (Math.Abs(sites.Y[i]) > MostLatitude || Math.Abs(sites.X[i]) > MostLongitude)
                throw NotDegrees(sites, i);
        }
    }

    /// <summary>Refuses non-detects, for whatever would take their limits for readings.</summary>
    public static void RequireReadings(Samples samples)
    {
        if (samples.BelowLimit is null)
            return;

        throw new InputException(
            $"The samples include {Wording.Count(samples.NonDetectCount, "non-detect")}, which only interpolate "
                + "(AutomaticMethod) can take as censored. Use that, or let a number stand in for each with "
                + "--below-limit half, limit or zero."
        );
    }

    /// <summary>A place as messages give it.</summary>
    public static string Place(Sites sites, int index) =>
        Wording.Place(sites.X[index], sites.Y[index])
        + (sites.Z is { } z ? $" at height {Wording.Exact(z[index])}" : "");

    // A NaN in any of the terms makes the sum NaN.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsComplete(Sites sites, double[] values, double[]? errors, int row) =>
        !double.IsNaN(sites.X[row] + sites.Y[row] + (sites.Z?[row] ?? 0) + values[row] + (errors?[row] ?? 0));

    private static void RequirePossible(Sites sites, double[] values, double[]? errors, int[] rows)
    {
        foreach (int row in rows)
        {
            if (Math.Abs(sites.X[row]) + Math.Abs(sites.Y[row]) + Math.Abs(sites.Z?[row] ?? 0) > Limits.Coordinate)
                throw new InputException(
                    $"A sample lies at {Place(sites, row)}, which is on no map. "
                        + "If that stands for a missing position, empty its coordinates or remove it."
                );

            if (Math.Abs(values[row]) > Limits.Magnitude)
                throw new InputException(
                    $"The sample at {Place(sites, row)} has the value {Wording.Exact(values[row])}; "
                        + $"numbers must lie within ±{Wording.Exact(Limits.Magnitude)}. "
                        + "If this one stands for a missing value, name it with --no-data."
                );

            if (errors?[row] is < 0 or double.PositiveInfinity)
                throw new InputException(
                    $"The sample at {Place(sites, row)} has an error variance of {Wording.Exact(errors[row])}. "
                        + "Give a variance of 0 or more."
                );
        }
    }

    private static int[] RowsWith(Covariate covariate, int[] rows, Job job)
    {
        var kept = Array.FindAll(rows, row => double.IsFinite(covariate.Values[row]));
        if (kept.Length == 0)
            throw new InputException(
                $"{covariate.Name} is missing at every sample. "
                    + "Check that its layer covers them, in the same coordinate system."
            );

        if (kept.Length < rows.Length)
        {
            string skipped = Wording.Count(rows.Length - kept.Length, "sample");
            job.Notice($"{covariate.Name} is missing at {skipped} of {rows.Length}, which were skipped.");
        }
        return kept;
    }

    private static InputException NotDegrees(Sites sites, int index)
    {
        bool looksSwapped = Math.Abs(sites.X[index]) <= MostLatitude && Math.Abs(sites.Y[index]) <= MostLongitude;
        string remedy = looksSwapped
            ? "The two look swapped: name the longitude column with --x and the latitude column with --y."
            : "If these are projected coordinates, name their system with --crs.";
        return new InputException($"{Place(sites, index)} is not a longitude and a latitude. {remedy}");
    }
}
