namespace Variogrid.Interop.Tables;

/// <summary>Which comes first in a date of numbers that ends in its year.</summary>
internal enum DateOrder
{
    /// <summary>Told from the column; one that could be read either way is refused.</summary>
    Auto,

    /// <summary>04/03/2020 is in March.</summary>
    DayFirst,

    /// <summary>04/03/2020 is in April.</summary>
    MonthFirst,
}
