using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Dates;
using Variogrid.Interop.Files;
using Variogrid.Interop.Fits;
using Variogrid.Interop.Tables;
using Variogrid.Interop.Vectors;
using Variogrid.Tools.Options;

namespace Variogrid.Tools.Reading;

/// <summary>Finds, in the options and the layers of a run, each covariate that a saved fit needs.</summary>
internal sealed class SavedCovariates
{
    private readonly ToolRun run;
    private readonly SavedFit fit;
    private readonly List<GivenCovariate> spare;
    private readonly Dictionary<string, GivenCovariate> found = [];
    private readonly List<string> guesses = [];

    private SavedCovariates(ToolRun run, SavedFit fit, IEnumerable<GivenCovariate> given)
    {
        this.run = run;
        this.fit = fit;
        spare = [.. given];
    }

    private Covariate[] Saved => [.. fit.Samples.Sites.Covariates.Where(saved => saved.Name != Days.Name)];

    private Covariate[] Unmatched => [.. Saved.Where(saved => !found.ContainsKey(saved.Name))];

    /// <summary>
    /// Opens them in the fit's order, so that the default grid is that of the same raster. Names are matched first,
    /// and then positions within each role. What is left must be a column of --zones or --at.
    /// </summary>
    public static CovariateInput Open(ToolRun run, SavedFit fit, IEnumerable<GivenCovariate> given)
    {
        var matched = new SavedCovariates(run, fit, given).Match();
        return new CovariateInput(run, matched, HeightInput.Open(run, fit)) { NotAtTargets = fit.Model.NotAtTargets };
    }

    private GivenCovariate[] Match()
    {
        MatchByName(StringComparer.Ordinal);
        MatchByName(StringComparer.OrdinalIgnoreCase);
        foreach (var role in Enum.GetValues<CovariateRole>())
            MatchInOrder(role);
        if (spare is [var unused, ..])
            throw Unused(unused);

        foreach (var saved in Unmatched.Where(IsNeeded))
            MatchColumn(saved);

        guesses.ForEach(run.Job.Notice);
        return [.. Saved.Select(saved => found.GetValueOrDefault(saved.Name)).OfType<GivenCovariate>()];
    }

    private void MatchByName(StringComparer names)
    {
        foreach (var saved in Unmatched)
        {
            if (spare.Find(given => names.Equals(given.Name, saved.Name)) is { } namesake)
                Pair(saved, namesake);
        }
    }

    private void MatchInOrder(CovariateRole role)
    {
        var offered = spare.FindAll(given => given.Role == role);
        var wanted = Array.FindAll(Unmatched, saved => saved.Role == role);

        // Too few to go round are meant for those that no column supplies.
        if (offered.Count < wanted.Length)
            wanted = Array.FindAll(wanted, saved => LayerWith(saved) is null);

        foreach (var (saved, given) in wanted.Zip(offered))
        {
            Pair(saved, given);
            guesses.Add($"The fit has no {given.Name}, so by its position that stands for {saved.Name}.");
        }
    }

    private void MatchColumn(Covariate saved)
    {
        var layer = LayerWith(saved) ?? throw Missing(saved);
        run.Job.Inform($"{saved.Name} comes from the column of that name in {layer.Source}.");
        Pair(saved, new GivenCovariate(NamedSource.Column(saved.Name), saved.Role, OptionFor(saved)));
    }

    private void Pair(Covariate saved, GivenCovariate given)
    {
        spare.Remove(given);
        found[saved.Name] = given with { Role = saved.Role, Saved = saved };
    }

    private bool IsNeeded(Covariate saved) => !fit.Model.NotAtTargets.Contains(saved.Name);

    private Layer? LayerWith(Covariate saved)
    {
        Parameter<LayerPath?>[] holders = [CovariateParameters.Zones, OutputParameters.At];
        var layers = holders.Select(run.Inputs.LayerIfGiven).OfType<Layer>();
        return layers.FirstOrDefault(layer => ColumnNames.Find(layer.Columns, saved.Name) is not null);
    }

    private Parameter<NamedSource?> OptionFor(Covariate saved) =>
        saved.Role switch
        {
            CovariateRole.Number => CovariateParameters.Covariate,
            CovariateRole.Class => CovariateParameters.Class,
            CovariateRole.Stratum => CovariateParameters.Strata,
            _ when fit.Tool == "cokriging" => SecondaryInput.Secondary,
            _ => CovariateParameters.LocalMean,
        };

    private InputException Missing(Covariate saved) =>
        new(
            $"{saved.Name} is missing: the fit needs {Needs()} wherever it predicts. "
                + $"Give it as {OptionFor(saved).Option}, or as a column of that name in --at or --zones."
        );

    private InputException Unused(GivenCovariate given)
    {
        string cause = $"The fit does not use {given.Name}, which is given as {given.Option.Option}";
        if (!Saved.Any(IsNeeded))
            return new($"{cause}; it needs only the places. Leave that out, or fit again with it.");
        return new($"{cause}; it needs {Needs()}. Leave that out, give it one of those names, or fit again with it.");
    }

    private string Needs() =>
        string.Join(", ", Saved.Where(IsNeeded).Select(saved => $"{saved.Name} ({OptionFor(saved).Option})"));
}
