using Variogrid.Algorithms.Data;
using Variogrid.Interop.Coordinates;
using static Variogrid.Interop.Coordinates.ProjectionMethod;
using static Variogrid.Interop.Coordinates.ProjectionParameter;

namespace Variogrid.Interop.Rasters;

/// <summary>A coordinate system as the attributes of the CF conventions, and those that GDAL and ArcGIS add.</summary>
internal static class CfGridMapping
{
    private const string OriginLatitude = "latitude_of_projection_origin";
    private const string OriginLongitude = "longitude_of_projection_origin";
    private const string CentralMeridian = "longitude_of_central_meridian";
    private const string OriginScale = "scale_factor_at_projection_origin";
    private const string Parallel = "standard_parallel";

    private static readonly CrsUnit Foot = new("ft", 0.3048);
    private static readonly CrsUnit SurveyFoot = new("US_survey_foot", 1200.0 / 3937);

    /// <summary>The name and attributes of the coordinate that runs east, or else north.</summary>
    public static (string Name, (string, object)[] Attributes) Coordinate(Crs? crs, bool isEastward)
    {
        var (name, meaning, units) = (crs?.Globe is not null, isEastward) switch
        {
            (true, true) => ("lon", "longitude", "degrees_east"),
            (true, false) => ("lat", "latitude", "degrees_north"),
            (false, true) => ("x", "projection_x_coordinate", LengthUnits(crs)),
            (false, false) => ("y", "projection_y_coordinate", LengthUnits(crs)),
        };
        (string, object)[] attributes = [("standard_name", meaning), ("axis", isEastward ? "X" : "Y")];
        return (name, units is null ? attributes : [.. attributes, ("units", units)]);
    }

    /// <summary>Those of the variable that stands for the system. One that CF cannot name has only its text.</summary>
    public static IEnumerable<(string, object)> Of(Crs crs, Grid grid)
    {
        if (crs is not { Definition: { } system, PortableWkt: { } wkt })
            throw new InputException($"NetCDF cannot hold the code {crs}. Give --crs as WKT or as a .prj file.");

        double[] transform = [grid.Left, grid.CellWidth, 0, grid.Top, 0, -grid.CellHeight];
        return
        [
            .. Projection(system),
            .. system.Datum is { } datum ? Figure(datum) : [],
            ("crs_wkt", wkt),
            ("spatial_ref", wkt),
            ("GeoTransform", string.Join(' ', transform.Select(Wording.Exact))),
        ];
    }

    private static string? LengthUnits(Crs? crs)
    {
        if (crs?.Definition?.Unit is not { } unit)
            return null;
        if (unit.Matches(CrsUnit.Metre))
            return "m";
        return Array.Find([Foot, SurveyFoot], unit.Matches)?.Name ?? $"{Wording.Exact(unit.Size)} m";
    }

    private static (string, object)[] Figure(Datum datum) =>
        [
            ("semi_major_axis", datum.Ellipsoid.Globe.Radius),
            ("inverse_flattening", datum.Ellipsoid.InverseFlattening),
            ("longitude_of_prime_meridian", datum.Meridian.Longitude),
        ];

    private static (string, object)[] Projection(CrsDefinition system)
    {
        if (system.IsGeographic && system.Projection is null)
            return [("grid_mapping_name", "latitude_longitude")];
        if (system is not { Projection: { Parameters: not null } projection, OddAxes: null })
            return [];
        if (Named(projection) is not var (name, parameters))
            return [];

        return
        [
            ("grid_mapping_name", name),
            .. parameters,
            ("false_easting", projection[Easting] / system.Unit.Size),
            ("false_northing", projection[Northing] / system.Unit.Size),
        ];
    }

    // Only where CF's projection is the very same. Its stereographic, say, is not the double one of the Dutch grid.
    private static (string Name, (string, object)[] Parameters)? Named(MapProjection projection)
    {
        (string, object) latitude = (OriginLatitude, projection[Latitude]);
        (string, object) longitude = (OriginLongitude, projection[Longitude]);
        (string, object) meridian = (CentralMeridian, projection[Longitude]);
        (string, object) scale = (OriginScale, projection[Scale]);
        (string, object) parallel = (Parallel, projection[Parallel1]);
        (string, object) parallels = (Parallel, new[] { projection[Parallel1], projection[Parallel2] });
        bool isUnscaled = projection[Scale] == 1;

        return projection.Method.Name switch
        {
            TransverseMercator => (
                "transverse_mercator",
                [latitude, meridian, ("scale_factor_at_central_meridian", projection[Scale])]
            ),
            Lambert2 => ("lambert_conformal_conic", [latitude, meridian, parallels]),
            Lambert1 when isUnscaled => (
                "lambert_conformal_conic",
                [latitude, meridian, (Parallel, projection[Latitude])]
            ),
            Albers => ("albers_conical_equal_area", [latitude, meridian, parallels]),
            Mercator1 => ("mercator", [longitude, scale]),
            Mercator2 => ("mercator", [longitude, parallel]),
            Stereographic => ("stereographic", [latitude, longitude, scale]),
            PolarStereographic => (
                "polar_stereographic",
                [
                    (OriginLatitude, Math.CopySign(90, projection[Latitude])),
                    ("straight_vertical_longitude_from_pole", projection[Longitude]),
                    projection.IsAtPole ? scale : (Parallel, projection[Latitude]),
                ]
            ),
            "Lambert_Azimuthal_Equal_Area" => ("lambert_azimuthal_equal_area", [latitude, longitude]),
            "Azimuthal_Equidistant" => ("azimuthal_equidistant", [latitude, longitude]),
            "Orthographic" => ("orthographic", [latitude, longitude]),
            "Cylindrical_Equal_Area" => ("lambert_cylindrical_equal_area", [meridian, parallel]),
            "Sinusoidal" => ("sinusoidal", [longitude]),
            _ => null,
        };
    }
}
