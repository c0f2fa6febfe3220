using Variogrid.Algorithms.Linear;
using Variogrid.Algorithms.Search;
using Variogrid.Tools.Interpolating;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;

namespace Variogrid.Tools.Catalogue;

internal sealed class NearestTool : InterpolationTool
{
    public override string Name => "nearest";

    public override string Title => "Nearest neighbour";

    public override string[] Help =>
        [
            "Gives each place the value, or the category, of the nearest sample.",
            "Categories that are text are numbered in alphabetical order. "
                + "The key is in the raster's metadata and legend, and points get the text in a column called class.",
            VarianceHelp + " Categories have no variance.",
        ];

    protected override bool TakesDirections => true;

    protected override Parameter[] NotForDirections => [MethodParameters.Categories];

    protected override bool TakesHeights => true;

    protected override Parameter[] MethodOptions => [MethodParameters.Categories.Basic, MethodParameters.Radius];

    protected override Parameter[] WrapperOptions => [.. CovariateParameters.ForStrata, .. WrapperParameters.ForBlocks];

    protected override AddedOption[] AddedOptions => [.. base.AddedOptions, HeightParameters.AddedStretch];

    protected override SampleInput ReadInput(ToolRun run) =>
        SampleInput.OpenWithClasses(run, evenNumbers: run.Get(MethodParameters.Categories));

    protected override Method ReadMethod(ToolRun run, SampleInput input)
    {
        bool areCategories = input.Classes is not null;
        var uncertainty = ErrorParameters.ReadIfWanted(run, mayBeForReport: !areCategories);
        if (areCategories && (uncertainty is not null || run.Has(WrapperParameters.Block)))
            throw new InputException(
                "Categories have no variance and no average. Leave those out, and judge the map by --validate."
            );

        var onlyNearest = MethodParameters.ReadNeighbourhood(run) with { Count = 1 };
        return new MovingAverageMethod
        {
            Neighbourhood = onlyNearest,
            Uncertainty = uncertainty,
            VerticalStretch = run.Get(HeightParameters.VerticalStretch),
        };
    }
}
