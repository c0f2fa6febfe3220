using Variogrid.Tools.Reporting;
using Variogrid.Tools.Series;

namespace Variogrid.Tools.CommandLine;

/// <summary>The steps that every run takes, whatever its tool.</summary>
internal static class Execution
{
    public static void Complete(ToolRun run)
    {
        OutputGuard.Check(run.Arguments, run.Context);
        if (SeriesRun.IsAskedFor(run))
            SeriesRun.Complete(run);
        else
            run.Tool.Run(run);
        run.Job.ReportTallies();
        Document(run);
        run.Commit();
    }

    private static void Document(ToolRun run)
    {
        if (!run.IsDocumented)
            return;

        run.Findings.RecordStatistics(run.Facts);
        run.WriteText(ReportParameters.Output, "Report", () => new Report(run).ToString());
        run.WriteText(CommonParameters.Summary, "Summary", () => Summary.Of(run));
    }
}
