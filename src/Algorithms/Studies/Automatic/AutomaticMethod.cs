using Variogrid.Algorithms.Composition;
using Variogrid.Algorithms.Kriging;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Screening;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Automatic;

/// <summary>
/// Tries sensible transforms, trends, variograms and methods, averages those that predict held-out samples best, and
/// calibrates the error bars on the same errors. It gives the same result each time.
/// </summary>
public sealed record AutomaticMethod : Method
{
    // Fewer held-out errors than this would choose by chance.
    private const int FewestToChoose = 10;

    // With fewer among censored samples, a contest takes each for noise. But a simple surface spans the whole survey,
    // which suits no more than about a hundred samples.
    private const int FewestReadings = 4;
    private const int MostForSimpleSurface = 100;

    // Each leader of the first round brings up to five forms. With more samples than this, the first round settles the
    // outline well enough for only one to go on; with fewer, two do.
    private const int TwoLeadersUpTo = 1000;

    // A candidate that leaves this share of the variance unexplained has found no pattern to speak of.
    private const double AsBadAsTheMean = 0.97;

    /// <summary>
    /// Whether to use every sample. Otherwise, in a dense survey, a reading that stands far out from all its
    /// neighbours is taken to be false and left out, with a notice.
    /// </summary>
    public bool TrustAll { get; init; }

    /// <inheritdoc/>
    public override Surface Fit(Samples samples, Job job) => ChooseAndPrepare(samples, job);

    /// <inheritdoc/>
    public override FittedModel Choose(Samples samples, Job job)
    {
        if (samples.Count < 2)
            throw new InputException("One sample cannot show how values vary with distance. Add samples.");

        int[]? lines = SurveyLines.Find(samples.Places, job);
        if (samples.Space.IsVolume)
            return ChooseInVolume(samples, holes: lines, job);

        var distrusted = TrustAll ? [] : FalseReadings.Find(samples, lines, job);
        if (distrusted.Length == 0)
            return ChooseTrusting(samples, lines, job);

        ReportDistrust(distrusted, job);
        int[] trusted = DistrustedReading.Trusted(samples.Sites, distrusted);
        return new ScreenedModel(ChooseTrusting(samples.Take(trusted), lines?.Take(trusted), job), distrusted);
    }

    // A thin seam is seen by one sample of a hole, so none is screened out as false.
    private static VolumeModel ChooseInVolume(Samples samples, int[]? holes, Job job)
    {
        double stretch = VerticalStretch.Of(samples, job);
        job.Inform(
            $"Values change about {Wording.Brief(stretch)} times as fast for a unit of height as for one of distance."
        );
        var seen = samples.At(VolumeModel.Seen(samples.Places, stretch));
        return new VolumeModel(ChooseTrusting(seen, holes, job), stretch);
    }

    private static ExtrapolationModel ChooseTrusting(Samples samples, int[]? lines, Job job)
    {
        var model = ChooseEnsemble(samples, lines, job) ?? FallBack(samples, lines, job);
        HotSpots.Review(model, samples, job);
        return new ExtrapolationModel(model);
    }

    // Null if no candidate can be fitted, as to values that are all the same, or all below their limits.
    private static EnsembleModel? ChooseEnsemble(Samples samples, int[]? lines, Job job)
    {
        var (low, high) = samples.Values.Range();
        if (low == high || samples.NonDetectCount == samples.Count)
            return null;

        var survey = Survey.Of(samples, lines, job);
        ReportSurvey(survey, job);
        if (ShortageOf(survey) is not { } shortage)
            return ChooseByContest(survey, job);

        job.Notice(
            $"With {shortage}, none can be held out. So this is a simple surface through the samples, and its error "
                + "is only a rough guide."
        );
        return FewSamples.Choose(survey, job);
    }

    // Null if there are enough samples for a contest.
    private static string? ShortageOf(Survey survey)
    {
        int count = survey.Samples.Count;
        if (count < FewestToChoose)
            return $"fewer than {FewestToChoose} samples";

        var places = survey.Samples.Places;
        if (
            places.Space.Walls is not null
            && NeighboursInSight.CountWithCompany(places, MostForSimpleSurface) < FewestToChoose
        )
            return $"fewer than {FewestToChoose} samples in sight of another";

        int readings = count - survey.Censoring.Samples.Length;
        bool lacksReadings = readings < FewestReadings && count <= MostForSimpleSurface;
        return lacksReadings ? $"only {Wording.Count(readings, "sample")} clear of a limit" : null;
    }

    private static EnsembleModel? ChooseByContest(Survey survey, Job job)
    {
        var trials = Trials.For(survey, job);
        var contest = new Contest(survey, trials);
        contest.Enter(Proposals.OfOutlines(survey, job), job, "Trying transforms and trends");
        if (contest.IsEmpty)
            return null;

        int leaderCount = survey.Samples.Count <= TwoLeadersUpTo ? 2 : 1;
        var leaders = contest.Ranked().Take(leaderCount).Where(leader => leader.Weight > 0);
        contest.Enter(
            leaders.SelectMany(leader => Proposals.OfForms(leader.Candidate, survey)),
            job,
            "Trying variograms"
        );
        contest.Enter(
            Proposals.OfLocalForms(contest.Ranked()[0].Candidate, survey, job),
            job,
            "Trying local variograms"
        );

        var ranked = Pruning.Of(contest.Ranked());
        Report(ranked, trials, job);
        var members = Array.FindAll(ranked, entrant => entrant.Weight > 0);
        return new EnsembleModel(
            Array.ConvertAll(ranked, entrant => entrant.Standing.Slimmed()),
            CalibrationFit.Of(members, survey, trials),
            survey.Lines
        )
        {
            Bend = members[0].Candidate.ChooseBend(survey.Samples, job),
        };
    }

    private static FittedModel FallBack(Samples samples, int[]? lines, Job job)
    {
        if (samples.BelowLimit is not { } belowLimit)
            return new WithoutCovariates(new KrigingMethod()).Choose(samples, job);

        job.Notice(
            "Too few samples are above their detection limits to show how the values vary, so every non-detect counts "
                + "as half the least limit. The map's error then says nothing of where below the limits the truth lies."
        );
        int[] nonDetects = Arrays.IndicesWhere(samples.Count, sample => belowLimit[sample]);
        var halved = HalfLimitsModel.Halved(samples, nonDetects);
        return new HalfLimitsModel(ChooseEnsemble(halved, lines, job) ?? FallBack(halved, lines, job), nonDetects);
    }

    private static void ReportDistrust(DistrustedReading[] distrusted, Job job)
    {
        var worst = distrusted.MaxBy(reading => reading.Departure)!;
        job.Notice(
            $"Left out as false: {Wording.Count(distrusted.Length, "reading")} far from all the samples around. "
                + $"The farthest is {Wording.Brief(worst.Value)} at {Wording.Place(worst.X, worst.Y)}, "
                + $"among samples of about {Wording.Brief(worst.Neighbours)}. The report and the residuals list them. "
                + "If any is real, such as a hot spot or a rock, the map has lost it: give --trust-all."
        );
    }

    private static void ReportSurvey(Survey survey, Job job)
    {
        if (survey.HasLineErrors)
            job.Inform("The samples lie along lines. Each line may have an error of its own, and is held out whole.");
        if (survey.Lines is { } holes && survey.Samples.Space.IsVolume)
            job.Inform(
                $"The samples lie in {Wording.Count(holes.Distinct().Count(), "hole")}, and each is held out whole."
            );
        survey.Censoring.Report(survey.Samples.Values, job);
    }

    private static void Report(Entrant[] ranked, Trials trials, Job job)
    {
        var members = ranked.Where(entrant => entrant.Weight > 0);
        job.Inform(
            "Averaged: "
                + string.Join("; ", members.Select(member => $"{member.Candidate.Name} ({100 * member.Weight:0}%)"))
        );

        double variance = Math.Pow(trials.Observed[..trials.NearCount].Spread(), 2);
        if (ranked.Min(entrant => entrant.SquaredErrors[..trials.NearCount].Average()) > AsBadAsTheMean * variance)
        {
            job.Notice(
                "No candidate predicts held-out samples better than their overall mean does, so trust the map only "
                    + "close to the samples. They may be too far apart for the pattern, or too noisy."
            );
        }
    }
}
