namespace Variogrid.Tools.Reporting;

/// <summary>The page of <c>--report</c>: a run's facts and findings, for someone who was not there.</summary>
internal sealed class Report(ToolRun run)
{
    private readonly FitFacts fit = new(run);
    private readonly Findings findings = run.Findings;
    private readonly Units units = Units.Of(run);
    private readonly ReadersWords words = new(run);

    /// <summary>Null unless the run has several subjects.</summary>
    private ScoresSection? Scores =>
        run.Subjects is [] or [{ IsAlone: true }] ? null : new ScoresSection(run, words, units);

    public override string ToString()
    {
        string? subject = fit.Fields is { } fields ? Wording.Count(fields.Length, "field") : fit.Field;
        if (fit.Combination is { } combination)
            subject = $"{subject}, {combination}";

        var page = new HtmlPage(subject is null ? run.Tool.Title : $"{subject}: {run.Tool.Title}");
        new ParticularsSection(run, words, units).Add(page);
        AddFindings(page);
        new MethodSection(run, words, units).Add(page);
        if (findings.Comparison is { } comparison)
            ComparisonSection.Add(page, comparison, units);
        if (findings.Samples is { } samples)
            SamplesSection.Add(page, samples, findings.Classes, fit, units);
        AddMaps(page);
        DatesSection.Add(page, run);
        Scores?.Add(page);
        if (findings.Validation is { } validation)
            ValidationSection.Add(page, validation, units, isModelGiven: run.Has(Options.ErrorParameters.Model));
        DistrustSection.Add(page, findings, words);
        FitSection.Add(page, fit);
        VariogramSection.Add(page, fit.Variograms, units, run.Job);
        page.Folded("Appendix: files and code", () => AddAppendix(page));
        page.Footnote($"Made with Variogrid {Product.Version}.");
        return page.ToString();
    }

    private void AddFindings(HtmlPage page)
    {
        List<string> sentences = [.. findings.Conclusions, .. Verdict.On(findings, units), .. Scores?.InBrief() ?? []];
        if (sentences.Count > 0 && fit.Combination is { } combination)
            sentences.Add($"All of that is about single readings: the {combination} has its own standard error.");
        if (findings.Validation is { JudgesErrorBars: true, Result.Suspects.Count: > 0 and var suspects })
            sentences.Add($"{Wording.Count(suspects, "sample")} should be checked: see “Suspect samples”.");
        if (findings.Comparison is { } comparison)
            sentences.Add($"The best method is: {comparison.Ranking.Best.Rival.Name}.");
        if (fit.AreaMean is double mean)
            sentences.Add($"The mean, weighted by area, is {units.Value(Wording.Brief(mean))}.");
        if (sentences.Count + run.Notices.Count == 0)
            return;

        page.Heading("In brief");
        if (sentences.Count > 0)
            page.Paragraph(string.Join(' ', sentences));
        page.Notices(run.Notices.Select(words.Of));
    }

    private void AddMaps(HtmlPage page)
    {
        if (VolumeFigures.TryAdd(page, run, units))
            return;
        if (new SmallMapsSection(run, units) is { HasMaps: true } small)
        {
            small.Add(page);
            return;
        }

        List<(string Svg, string Caption)> maps = [.. findings.Maps.Select(map => MapChart.Of(map, run))];
        if (maps.Count == 0 && findings.Samples is { } samples && MapChart.OfSamples(samples, run) is { } ofSamples)
            maps.Add(ofSamples);
        if (maps.Count == 0)
            return;

        page.Heading(maps.Count == 1 ? "Map" : "Maps");
        foreach (var (svg, caption) in maps)
            page.Figure(svg, caption);
    }

    private void AddAppendix(HtmlPage page)
    {
        page.Subheading("To repeat this run");
        RepeatCommand.Add(page, run);
        Scores?.AddModels(page);
        VariogramSection.AddTexts(page, fit.Variograms);
        if (findings.Comparison is { } comparison)
            ComparisonSection.AddCommands(page, comparison);
    }
}
