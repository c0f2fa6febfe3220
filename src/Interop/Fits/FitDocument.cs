using Variogrid.Algorithms.Data;
using Variogrid.Interop.Coordinates;

namespace Variogrid.Interop.Fits;

/// <summary>A code of a category or a class, and what it is called.</summary>
internal sealed record LabelledCode(double Code, string Label);

/// <summary>
/// The members of a saved fit's file, in their order. The short ones lead, for hosts that read only those.
/// </summary>
internal sealed record FitDocument(
    string Format,
    int FormatVersion,
    string Variogrid,
    string? Tool,
    string? Field,
    string? Crs,
    LabelledCode[]? Categories,
    SavedTime? Time,
    FittedModel Model,
    Samples Samples,
    string? Checksum,
    HeightColumns? Heights = null
)
{
    public const string FormatName = "variogrid-fit";

    /// <summary>
    /// A member may be added within a version. To change or drop one takes a new version, and a migration.
    /// </summary>
    public const int LatestVersion = 1;

    public static string ThisRelease => typeof(FitDocument).Assembly.GetName().Version!.ToString(3);

    public static FitDocument Of(SavedFit fit) =>
        new(
            FormatName,
            LatestVersion,
            ThisRelease,
            fit.Tool,
            fit.Field,
            fit.Crs?.Epsg is null ? fit.Crs?.Wkt : fit.Crs.ToString(),
            fit.Categories?.Select(category => new LabelledCode(category.Code, category.Label)).ToArray(),
            fit.Time,
            fit.Model,
            fit.Samples,
            Checksum: null,
            fit.Heights
        );

    public SavedFit ToFit() =>
        new(Model, Samples)
        {
            Tool = Tool,
            Field = Field,
            Time = Time,
            Heights = Heights,
            Crs = Crs is null ? null : Coordinates.Crs.TryParse(Crs),
            Categories = Categories?.Select(category => (category.Code, category.Label)).ToArray(),
        };
}
