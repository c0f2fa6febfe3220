namespace Variogrid.Tools.Series;

/// <summary>Makes the parts of a run. One that is refused does not stop the others.</summary>
internal static class PartRunner
{
    private const string Stage = "Mapping";

    // The last stage of a map, and for a large one the longest.
    private const string Predicting = "Predicting";

    /// <param name="job">Supplies the threads, and hears of all the parts when they are done.</param>
    /// <param name="parts">What to make.</param>
    /// <param name="sideBySide">Whether they are small enough to take a thread each.</param>
    /// <param name="make">Makes one, under a job of its own.</param>
    /// <exception cref="InputException">None could be made.</exception>
    public static void Run(Job job, RunPart[] parts, bool sideBySide, Action<RunPart, Job> make)
    {
        if (parts is [{ IsAlone: true } only])
        {
            make(only, job);
            only.Conclude();
            return;
        }

        int lanes = sideBySide ? Math.Clamp(parts.Length, 1, job.Threads) : 1;
        var progress = new JointProgress(job, parts.Length);
        void Make(int index)
        {
            var part = parts[index];
            var own = new Job
            {
                Threads = job.Threads / lanes,
                Cancellation = job.Cancellation,
                OnNotice = part.Notices.Add,
                OnInformation = part.Information.Add,
                OnProgress = (stage, share) => progress.Raise(index, stage is Stage or Predicting ? share : 0),
            };
            Attempt(part, own, make);
            progress.Raise(index, 1);
        }

        new Job { Threads = lanes, Cancellation = job.Cancellation }.For(parts.Length, Make);
        PartMessages.RequireAnyMap(parts);
        PartMessages.Tell(parts, job);
    }

    private static void Attempt(RunPart part, Job job, Action<RunPart, Job> make)
    {
        try
        {
            make(part, job);
            job.ReportTallies();
        }
        catch (InputException refusal)
        {
            part.Failure = refusal.Message;
            part.Outputs.Clear();
            part.Findings.Maps.Clear();
            part.Dates = [];
        }
        part.Conclude();
    }

    /// <summary>One bar for all the parts, which never falls.</summary>
    private sealed class JointProgress(Job job, int count)
    {
        private readonly double[] shares = new double[count];
        private double total;

        public void Raise(int index, double share)
        {
            lock (shares)
            {
                total += Math.Max(0, share - shares[index]);
                shares[index] = Math.Max(share, shares[index]);
                job.OnProgress?.Invoke(Stage, Math.Min(1, Math.Round(total / count, digits: 9)));
            }
        }
    }
}
