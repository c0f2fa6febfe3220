using Variogrid.Algorithms.Screening;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Automatic;

/// <summary>Fits a candidate to the survey. It gives null if no variogram of its form suits that.</summary>
internal delegate Candidate? Proposal(Survey survey, Job job);

/// <summary>Which candidates are worth trying, in three rounds: each builds on the leaders of the last.</summary>
internal static class Proposals
{
    private const string Matern = "nugget + matern";
    private const string MaternKind = "Matérn kriging";

    // Fewer samples cannot tell anisotropy from chance; a second structure or a trend needs twice as many.
    private const int EnoughForDirection = 15;
    private const int EnoughForShape = 30;

    // So many can tell two anisotropies apart, as of fine ripples on broad ridges.
    private const int EnoughForTwoDirections = 3000;

    // A trend is a smooth structure of this range. Over the samples it is all but a plane, and beyond them it fades.
    private const double TrendRangeInDiameters = 2;

    /// <summary>One plain variogram under each outline.</summary>
    public static IEnumerable<Proposal> OfOutlines(Survey survey, Job job) =>
        Outlines.For(survey, job).Select(FirstFit);

    /// <summary>Other forms of the variogram, under a leader's outline.</summary>
    public static IEnumerable<Proposal> OfForms(Candidate leader, Survey survey) =>
        survey.Samples.Space.IsVolume ? OfFormsInVolume(leader, survey) : OfFormsOnMap(leader, survey);

    // Each structure finds its own vertical range, so that one may be of beds and another of whole holes.
    private static IEnumerable<Proposal> OfFormsInVolume(Candidate leader, Survey survey)
    {
        const string Rough = "exponential(vertical=?)";
        const string Directed = "azimuth=?, ratio=?, vertical=?";
        int holes = survey.Lines?.Distinct().Count() ?? survey.Samples.Count;

        yield return Refit(leader, "Layered Matérn kriging", "nugget + matern(vertical=?)");
        if (survey.Samples.Count >= EnoughForShape)
            yield return Refit(leader, "Nested kriging", $"nugget + {Rough} + {Rough}");
        if (holes >= EnoughForDirection)
            yield return Refit(leader, "Anisotropic Matérn kriging", $"nugget + matern({Directed})");
        if (holes >= EnoughForShape)
            yield return Refit(leader, "Anisotropic nested kriging", $"nugget + {Rough} + exponential({Directed})");
    }

    private static IEnumerable<Proposal> OfFormsOnMap(Candidate leader, Survey survey)
    {
        int count = survey.Samples.Count;
        bool isOpen = survey.Samples.Space.Walls is null;
        if (count > EnoughForTwoDirections && isOpen)
        {
            const string Anisotropic = "exponential(azimuth=?, ratio=?)";
            yield return Refit(leader, "Anisotropic nested kriging", $"nugget + {Anisotropic} + {Anisotropic}");
        }

        if (count >= EnoughForDirection)
            yield return Refit(leader, "Anisotropic Matérn kriging", "nugget + matern(azimuth=?, ratio=?)");

        // Among walls, only one Matérn structure can be followed closely.
        if (!isOpen)
            yield break;
        if (count >= EnoughForShape)
        {
            string trendRange = Wording.Brief(TrendRangeInDiameters * survey.Samples.Points.Diameter());
            yield return Refit(leader, "Nested kriging", "nugget + exponential + matern(smoothness=1.5)");
            yield return Refit(leader, "Matérn kriging with a broad trend", $"{Matern} + gaussian(?, {trendRange})");
        }
        yield return Refit(leader, "Spherical kriging", "nugget + spherical");
    }

    /// <summary>
    /// The leader with a variogram that varies over the map: first in its size, then in its direction too.
    /// </summary>
    public static IEnumerable<Proposal> OfLocalForms(Candidate leader, Survey survey, Job job)
    {
        bool isOpenMap = survey.Samples.Space is { Walls: null, IsVolume: false };
        if (!isOpenMap || VariogramFieldFit.For(leader, survey, job) is not { } fit)
            return [];

        // Within a window, lines show the ground in one direction only.
        if (survey.Lines is not null)
            return [(_, _) => fit.WithLocalSize()];
        return [(_, _) => fit.WithLocalSize(), (_, _) => fit.WithLocalDirection()];
    }

    // The stand-ins start from a mere guess, so the variogram is fitted once more when they have settled.
    private static Proposal FirstFit(Outline outline) =>
        (survey, job) =>
        {
            if (survey.Censoring.IsEmpty)
                return Fit(outline, MaternKind, Matern, standIns: null, survey, job);

            var guess = ExpectationPropagation.Start(survey, outline.Scale);
            var rough = Fit(outline, MaternKind, "nugget + matern(smoothness=1)", guess, survey, job);
            return rough is null ? null : Fit(outline, MaternKind, Matern, rough.StandIns, survey, job);
        };

    private static Proposal Refit(Candidate leader, string kind, string template) =>
        (survey, job) => Fit(leader.Outline, kind, template, leader.StandIns, survey, job);

    private static Candidate? Fit(
        Outline outline,
        string kind,
        string template,
        StandIns? standIns,
        Survey survey,
        Job job
    )
    {
        var scores = outline.Scores(survey.Samples, standIns);
        var structures = Variogram.Parse(template).Structures;
        if (structures.Any(structure => structure.Anisotropy is { Azimuth: double.NaN }))
            scores = scores.With(LoneExtremes.Clipped(scores.Values, scores.Places));

        var likelihood = new LikelihoodFit(scores, outline.DriftAt(scores.Places), survey.Whitener)
        {
            IsPenalised = true,
            HasNuggetPrior = true,
            HasLineErrors = survey.HasLineErrors,
        };
        if (likelihood.Fit(structures) is not { } fit)
            return null;

        var candidate = Candidate.Of(outline, kind, fit, standIns);
        return standIns is null ? candidate : ExpectationPropagation.Settle(candidate, survey, job);
    }
}
