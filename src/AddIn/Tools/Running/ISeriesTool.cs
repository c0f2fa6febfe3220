using Variogrid.Algorithms.Data;

namespace Variogrid.Tools.Running;

/// <summary>A tool that has --fields and --group-by. It is run once for each subject.</summary>
internal interface ISeriesTool
{
    /// <summary>Opens every input, and gives the samples that a run would use. It fits and writes nothing.</summary>
    Samples ReadSamples(ToolRun run);
}
