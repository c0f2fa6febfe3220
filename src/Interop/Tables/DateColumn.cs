namespace Variogrid.Interop.Tables;

/// <summary>The times of a table's rows.</summary>
/// <param name="Days">Since 1970-01-01, or else plain numbers; NaN where a row has none.</param>
/// <param name="Scale">Which of those they are, and how to name them.</param>
/// <param name="UnitOf">How finely a row states its own.</param>
internal sealed record DateColumn(double[] Days, Timescale Scale, Func<int, DateUnit> UnitOf);
