using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Multivariate;
using Variogrid.Algorithms.Variography;
using Variogrid.Tools.Catalogue;
using Variogrid.Tools.Interpolating;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;
using Variogrid.Tools.Writing;

namespace Variogrid.Tools.Serving;

/// <summary>
/// Answers the questions of a variogram workbench, part by part. Each part rests on those before it, and is made and
/// sent again only when something that it rests on has changed.
/// </summary>
internal sealed class Workbench : IDisposable
{
    private Loaded? loaded;
    private Scaled? scaled;
    private Lagged? lagged;
    private Kriged? kriged;

    /// <param name="question">The panel's state.</param>
    /// <param name="runOf">Makes a run of the kriging tool from its options.</param>
    /// <param name="replies">Takes the parts.</param>
    public void Answer(Question question, Func<string[], ToolRun> runOf, Replies replies)
    {
        if (loaded?.Options.SequenceEqual(question.Data) != true)
            Load(question.Data, runOf, replies);

        using var run = runOf([.. question.Data, .. question.Scale, .. question.Model]);
        if (scaled?.Options.SequenceEqual(question.Scale) != true)
            Scale(question.Scale, run, replies);
        if (lagged?.Choice != question.Lags)
            CountLags(question.Lags, run.Job, replies);

        var model = Settle(run);
        replies.Send("model", ModelPart.Of(model, lagged!.Settings));
        if (kriged?.Model != model.ToString())
            Krige(model, run, replies);
        replies.Finished([], new Dictionary<string, object>());
    }

    public void Dispose() => loaded?.Run.Dispose();

    private void Load(string[] options, Func<string[], ToolRun> runOf, Replies replies)
    {
        Dispose();
        (loaded, scaled, lagged, kriged) = (null, null, null, null);

        var run = runOf(options);
        try
        {
            if (HeightParameters.Source(run) is { } heights)
                throw new InputException(
                    $"The workbench shows only maps, so it cannot take {heights.Option}. "
                        + "In three dimensions, use the tools variogram and kriging."
                );

            var input = SampleInput.Open(run);
            input = input with { Covariates = new CovariateInput(run, CovariateParameters.Read(run)) };
            var targets = new GridTargets(run);
            var samples = input.ToSamples(run);
            var preview = new PreviewPart(samples, targets.GivenBox, targets.MaskPolygons);
            loaded = new Loaded(options, run, input, samples, preview);
        }
        catch
        {
            run.Dispose();
            throw;
        }
        replies.Send("samples", SampleParts.Overview(loaded.Input, loaded.Samples));
    }

    private void Scale(string[] options, ToolRun run, Replies replies)
    {
        (scaled, lagged, kriged) = (null, null, null);

        var samples = loaded!.Samples;
        var scores = WrapperParameters.ReadTransform(run)?.Choose(samples, run.Job).Scores(samples) ?? samples;
        scaled = new Scaled(options, scores, run.Get(MethodParameters.Trend) ?? 0);
        replies.Send("distribution", SampleParts.Distribution(scores));
    }

    private void CountLags(LagChoice choice, Job job, Replies replies)
    {
        lagged = null;

        var scores = scaled!.Scores;
        var (cutoff, count) = LagLayout.For(scores.Places, choice.Directions);
        var settings = choice.For(choice.Cutoff ?? cutoff, choice.Count ?? count);
        var study = VariogramStudy.Compute(new Variable("", scores), [], scaled.TrendDegree, settings, job);
        replies.Send("lags", SampleParts.Lags(study, settings));
        lagged = new Lagged(choice, settings, study);
    }

    private Variogram Settle(ToolRun run)
    {
        var template = run.Get(ErrorParameters.Model) ?? Variogram.Auto;
        return template.IsComplete
            ? template
            : lagged!.Study.FitPrimary(template, run.Get(ErrorParameters.Fit), run.Job);
    }

    // The method is the kriging tool's own, so the preview is what that tool will give.
    private void Krige(Variogram model, ToolRun run, Replies replies)
    {
        kriged = null;

        var (_, _, input, samples, preview) = loaded!;
        var kriging = KrigingTool.Read(run) with { Uncertainty = ErrorParameters.Read(run) with { Model = model } };
        var method = Wrappers.Around(kriging, input.Covariates!, run);
        var surface = method.Choose(samples, run.Job).Prepare(samples, run.Job);

        replies.Send("preview", input.Covariates!.AreEverywhere ? preview.Of(surface, run.Job) : []);
        replies.Send("validation", ValidationPart.Of(method, surface, input, samples, run));
        kriged = new Kriged(model.ToString());
    }

    private sealed record Loaded(
        string[] Options,
        ToolRun Run,
        SampleInput Input,
        Samples Samples,
        PreviewPart Preview
    );

    private sealed record Scaled(string[] Options, Samples Scores, int TrendDegree);

    private sealed record Lagged(LagChoice Choice, ExperimentalVariogram Settings, VariogramStudy Study);

    private sealed record Kriged(string Model);
}
