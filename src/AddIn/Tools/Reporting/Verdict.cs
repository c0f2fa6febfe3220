using Variogrid.Algorithms.Composition;
using Variogrid.Algorithms.Numerics;
using Variogrid.Algorithms.Validation;

namespace Variogrid.Tools.Reporting;

/// <summary>What a run's validation and its map of errors mean, in a few sentences.</summary>
internal static class Verdict
{
    private const double StatedCoverage = 0.95;

    // Among fewer, honest 95% intervals are not expected to miss even one.
    private const int FewestForCoverage = 20;

    // Chance keeps the coverage within two standard deviations 19 times in 20.
    private const double ChanceDeviations = 2;

    // Very many samples make any miss significant. One below this is judged too small to matter on a map.
    private const double NegligibleMiss = 0.015;

    // The samples of a line or a station err together, so a survey counts as a few dozen. Two deviations of 50 samples
    // are this.
    private const double MissOfLines = 0.06;

    // Twenty honest normal errors are this many times larger or smaller than they claim less than once in 1,000.
    private const double MostMisstatement = 2;

    // A smaller share of the error rounds to less than one per cent.
    private const double LeastChange = 0.005;

    public static IEnumerable<string> On(Findings findings, Units? units = null)
    {
        units ??= new Units();
        string? wildMap = OnWildMap(findings, units);
        if (findings.Validation is { Scores: { } scores } held)
        {
            yield return OnPredictions(scores, units);
            if (held.Result.Estimates.Circle is null && ColourScale.AreSkewed(held.Result.Observed.Values))
                yield return "The values are skewed, so these figures mostly reflect the few highest.";
            if (held.JudgesErrorBars && scores.Count >= FewestForCoverage)
                yield return OnErrorBars(scores, held, units, isMapWild: wildMap is not null);
            if (held.WallGain is { } gain)
                yield return OnWalls(gain, units);
            if (held.OfGaps?.Scores is { } gaps)
                yield return "Those figures are for a place without a station. "
                    + "Gaps in a station's own record are filled "
                    + $"with a typical error of {units.Value(Rounding.Error(gaps.Rmse))}.";
        }
        if (wildMap is not null)
            yield return wildMap;
    }

    private static string OnPredictions(Scores scores, Units units)
    {
        string worth =
            scores.Efficiency > 0
                ? $"explains {Rounding.Share(scores.Efficiency)} of their variation"
                : "does no better than their overall mean";
        string error = units.Value(Rounding.Error(scores.Rmse));
        return $"Samples that were held out are predicted with a typical error of {error}. " + $"The method {worth}.";
    }

    private static string OnWalls(WallGain gain, Units units)
    {
        var (with, without) = (gain.With.Rmse, gain.Without.Rmse);
        double change = Math.Abs(with - without) / without;
        if (!(change >= LeastChange))
            return "The barriers make no difference to how well those samples are predicted.";

        string Text(double error) => units.Value(Rounding.Error(error));
        string effect =
            $"The barriers {(with < without ? "lower" : "raise")} the typical error by {Rounding.Share(change)}: "
            + $"it is {Text(with)} with them and {Text(without)} without, "
            + $"on the same {Wording.Count(gain.With.Count, "sample")}.";
        if (!gain.IsClear)
            return $"{effect} With these samples, that could be chance.";
        return with < without
            ? effect
            : $"{effect} Check that they lie where they should, and do hold the values apart.";
    }

    private static string OnErrorBars(Scores scores, HeldOutPredictions held, Units units, bool isMapWild)
    {
        double coverage = scores.Coverage95!.Value;
        bool errTogether =
            held.Scheme is HeldOutPredictions.Lines or HeldOutPredictions.Holes or HeldOutPredictions.Stations;
        double leastMargin = errTogether ? MissOfLines : NegligibleMiss;
        double margin = Math.Max(leastMargin, ChanceDeviations * scores.Coverage95Deviation);
        bool coversTooFew = coverage < StatedCoverage - margin;
        string covered = $"{100 * coverage:0}% of those samples fall within their 95% intervals";

        double claimed = scores.AverageStandardError!.Value;
        string claim = $"the typical error that is claimed is {units.Value(Rounding.Error(claimed))}";
        if (claimed > MostMisstatement * scores.Rmse)
        {
            string fault = coversTooFew ? "too narrow in some places and too wide in others" : "too wide";
            return $"{covered}, but {claim}, so the error bars are {fault}.";
        }

        if (coversTooFew)
            return $"{covered}, so the error bars are too narrow.";
        if (scores.Rmse > MostMisstatement * claimed)
            return $"{covered}, but {claim}, so the error bars understate the largest errors.";
        if (isMapWild)
            return $"{covered}, but that speaks only for places like theirs.";

        // A non-detect can fall out of its interval on one side only, so honest intervals cover more than they state.
        if (coverage > StatedCoverage + margin && !held.HasNonDetects)
            return $"{covered}, so the error bars are on the cautious side.";
        return $"{covered} and {claim}, so the error bars hold.";
    }

    /// <summary>Null unless the map's standard error dwarfs the range of the samples.</summary>
    private static string? OnWildMap(Findings findings, Units units)
    {
        if (findings is not { Samples: { } samples, GreatestStandardError: double greatest })
            return null;

        var sampled = samples.Values.Range();
        if (greatest <= BoundedModel.GreatestPlausibleError(sampled))
            return null;

        string Text(double error) => units.Value(Rounding.Error(error));
        return $"On the map the standard error reaches {Text(greatest)}, while the samples span only "
            + $"{Text(sampled.Max - sampled.Min)}: where it is so large, the map says nothing.";
    }
}
