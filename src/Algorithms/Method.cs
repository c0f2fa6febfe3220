using Variogrid.Algorithms.Data;

namespace Variogrid.Algorithms;

/// <summary>An interpolation method with its settings. It is immutable, so one method can be fitted many times.</summary>
public abstract record Method
{
    /// <summary>Does all the work that does not depend on the targets.</summary>
    /// <exception cref="InputException">The samples cannot carry the method.</exception>
    public abstract Surface Fit(Samples samples, Job job);
}
