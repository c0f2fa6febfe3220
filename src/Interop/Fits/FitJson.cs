using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Variogrid.Algorithms.Automatic;
using Variogrid.Algorithms.Bayesian;
using Variogrid.Algorithms.Composition;
using Variogrid.Algorithms.Dates;
using Variogrid.Algorithms.Directions;
using Variogrid.Algorithms.Indicators;
using Variogrid.Algorithms.Kriging;
using Variogrid.Algorithms.Linear;
using Variogrid.Algorithms.Meshes;
using Variogrid.Algorithms.Multivariate;
using Variogrid.Algorithms.Regression;
using Variogrid.Algorithms.RegressionKriging;
using Variogrid.Algorithms.Screening;
using Variogrid.Algorithms.Splines;
using Variogrid.Algorithms.Transforms;

namespace Variogrid.Interop.Fits;

/// <summary>
/// How fitted models become JSON: each has its kind, and then its public properties that can be set. Those names are
/// the format, so the saved fits among the tests' fixtures fail if one changes. A property that is added reads as null
/// or 0 from older files, whatever its initialiser says.
/// </summary>
internal static class FitJson
{
    /// <summary>Far more than a regression tree's 20 levels, at two a level, within any wrappers.</summary>
    public const int MostDepth = 128;

    /// <summary>
    /// Every fitted model, and its name in a file. A new one is listed in <see cref="FitTypes"/> too.
    /// </summary>
    public static readonly JsonDerivedType[] Models =
    [
        new(typeof(AddedSitesModel), "added-sites"),
        new(typeof(BayesianModel), "bayesian"),
        new(typeof(BoundedModel), "bounded"),
        new(typeof(CalibratedModel), "calibrated-dates"),
        new(typeof(CircularModel), "circular"),
        new(typeof(CokrigingModel), "cokriging"),
        new(typeof(CovariateLookupModel), "covariate-lookup"),
        new(typeof(DatedModel), "dates"),
        new(typeof(DisjunctiveModel), "disjunctive"),
        new(typeof(EnsembleModel), "ensemble"),
        new(typeof(ExtrapolationModel), "extrapolation"),
        new(typeof(FactorialKrigingModel), "factorial"),
        new(typeof(GuessFieldModel), "guess-field"),
        new(typeof(HalfLimitsModel), "half-limits"),
        new(typeof(IndicatorModel), "indicators"),
        new(typeof(InverseDistanceModel), "inverse-distance"),
        new(typeof(KrigingModel), "kriging"),
        new(typeof(LocalRegressionModel), "local-regression"),
        new(typeof(MovingAverageModel), "moving-average"),
        new(typeof(NaturalNeighbourModel), "natural-neighbour"),
        new(typeof(OffsetModel), "offset"),
        new(typeof(PrincipalComponentsModel), "principal-components"),
        new(typeof(RegressionModel), "regression"),
        new(typeof(ScreenedModel), "screened"),
        new(typeof(SplineModel), "spline"),
        new(typeof(StratifiedModel), "stratified"),
        new(typeof(TinModel), "tin"),
        new(typeof(TransformedModel), "transformed"),
        new(typeof(TrendAndResidualsModel), "trend-and-residuals"),
        new(typeof(VolumeModel), "volume"),
        new(typeof(WithoutCovariatesModel), "without-covariates"),
    ];

    private static readonly JsonDerivedType[] Transforms =
    [
        new(typeof(BoxCox), "box-cox"),
        new(typeof(NormalScores), "normal-scores"),
    ];

    public static JsonWriterOptions Layout =>
        new()
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };

    public static JsonTypeInfo<FitDocument> Document { get; } =
        (JsonTypeInfo<FitDocument>)Options().GetTypeInfo(typeof(FitDocument));

    private static JsonSerializerOptions Options() =>
        new(FitTypes.Default.Options)
        {
            TypeInfoResolver = FitTypes.Default.WithAddedModifier(NameKinds).WithAddedModifier(DropDerivedProperties),
        };

    private static void NameKinds(JsonTypeInfo type)
    {
        if (type.Type == typeof(FittedModel))
            type.PolymorphismOptions = KindsOf(Models);
        else if (type.Type == typeof(Transform))
            type.PolymorphismOptions = KindsOf(Transforms);
    }

    private static JsonPolymorphismOptions KindsOf(JsonDerivedType[] kinds)
    {
        var options = new JsonPolymorphismOptions { TypeDiscriminatorPropertyName = "type" };
        foreach (var kind in kinds)
            options.DerivedTypes.Add(kind);
        return options;
    }

    private static void DropDerivedProperties(JsonTypeInfo type)
    {
        foreach (var derived in type.Properties.Where(property => property.Set is null).ToArray())
            type.Properties.Remove(derived);
    }
}

/// <summary>The serialiser's code for these types is generated, because the trimmed engine has no reflection.</summary>
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    AllowOutOfOrderMetadataProperties = true,
    UseStringEnumConverter = true,
    MaxDepth = FitJson.MostDepth,
    Converters = [
        typeof(SamplesConverter),
        typeof(SitesConverter),
        typeof(CoregionalisationConverter),
        typeof(VariogramConverter),
        typeof(RealColumnConverter),
        typeof(IndexColumnConverter),
    ]
)]
[JsonSerializable(typeof(FitDocument))]
[JsonSerializable(typeof(StoredSamples))]
[JsonSerializable(typeof(StoredSites))]
[JsonSerializable(typeof(StoredCoregionalisation))]
[JsonSerializable(typeof(BoxCox))]
[JsonSerializable(typeof(NormalScores))]
[JsonSerializable(typeof(AddedSitesModel))]
[JsonSerializable(typeof(BayesianModel))]
[JsonSerializable(typeof(BoundedModel))]
[JsonSerializable(typeof(CalibratedModel))]
[JsonSerializable(typeof(CircularModel))]
[JsonSerializable(typeof(CokrigingModel))]
[JsonSerializable(typeof(CovariateLookupModel))]
[JsonSerializable(typeof(DatedModel))]
[JsonSerializable(typeof(DisjunctiveModel))]
[JsonSerializable(typeof(EnsembleModel))]
[JsonSerializable(typeof(ExtrapolationModel))]
[JsonSerializable(typeof(FactorialKrigingModel))]
[JsonSerializable(typeof(GuessFieldModel))]
[JsonSerializable(typeof(HalfLimitsModel))]
[JsonSerializable(typeof(IndicatorModel))]
[JsonSerializable(typeof(InverseDistanceModel))]
[JsonSerializable(typeof(KrigingModel))]
[JsonSerializable(typeof(LocalRegressionModel))]
[JsonSerializable(typeof(MovingAverageModel))]
[JsonSerializable(typeof(NaturalNeighbourModel))]
[JsonSerializable(typeof(OffsetModel))]
[JsonSerializable(typeof(PrincipalComponentsModel))]
[JsonSerializable(typeof(RegressionModel))]
[JsonSerializable(typeof(ScreenedModel))]
[JsonSerializable(typeof(SplineModel))]
[JsonSerializable(typeof(StratifiedModel))]
[JsonSerializable(typeof(TinModel))]
[JsonSerializable(typeof(TransformedModel))]
[JsonSerializable(typeof(TrendAndResidualsModel))]
[JsonSerializable(typeof(VolumeModel))]
[JsonSerializable(typeof(WithoutCovariatesModel))]
internal sealed partial class FitTypes : JsonSerializerContext;
