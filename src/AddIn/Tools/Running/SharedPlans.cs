using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Predicting;
using Variogrid.Interop.Fits;

namespace Variogrid.Tools.Running;

/// <summary>
/// Lets subjects with the same places and the same fitted model use one set of trees, meshes and factors.
/// </summary>
/// <remarks>
/// Models are compared as they would be saved. That takes in whatever a model derived from its values, so a plan that
/// holds such things never serves other values.
/// </remarks>
internal sealed class SharedPlans
{
    // Enough for a network in which a few patterns of gaps recur. The factor of so many places takes 4 MB.
    private const int MostSmallPlans = 8;
    private const int MostPlacesOfSmallPlan = 1000;

    private readonly List<Entry> entries = [];

    /// <summary>The job hears of the plan's repairs, whoever made it.</summary>
    public Plan For(FittedModel model, Places places, Job job)
    {
        var (plan, notices) = Find(new Entry(model, places, new(() => Make(model, places, job)))).Planned;
        notices.ForEach(job.Notice);
        return plan;
    }

    private static bool AreSame(Places first, Places second)
    {
        static bool Equal<T>(T[]? one, T[]? other) => one.AsSpan().SequenceEqual(other);
        static bool Alike(Covariate one, Covariate other) =>
            (one.Name, one.Role) == (other.Name, other.Role)
            && Equal(one.Values, other.Values)
            && (!one.IsCoded || one.Levels().All(level => one.Label(level) == other.Label(level)));

        // Walls are the same throughout a run.
        var (covariates, others) = (first.Sites.Covariates, second.Sites.Covariates);
        return Equal(first.Sites.X, second.Sites.X)
            && Equal(first.Sites.Y, second.Sites.Y)
            && Equal(first.Sites.Z, second.Sites.Z)
            && (first.Space.Box, first.Space.Up, first.Space.IsWide)
                == (second.Space.Box, second.Space.Up, second.Space.IsWide)
            && Equal(first.ErrorVariances, second.ErrorVariances)
            && Equal(first.Lines, second.Lines)
            && covariates.Count == others.Count
            && covariates.Zip(others, Alike).All(isAlike => isAlike);
    }

    private Entry Find(Entry wanted)
    {
        lock (entries)
        {
            var known = entries.Find(entry =>
                AreSame(entry.Places, wanted.Places) && entry.Saved.AsSpan().SequenceEqual(wanted.Saved)
            );
            if (known is not null)
            {
                entries.Remove(known);
                entries.Add(known);
                return known;
            }

            // A large plan is let go before the next is made, so that sharing never raises the peak of memory.
            entries.RemoveAll(entry => entry.Places.Count > MostPlacesOfSmallPlan);
            if (entries.Count == MostSmallPlans)
                entries.RemoveAt(0);
            entries.Add(wanted);
            return wanted;
        }
    }

    private static (Plan, List<string>) Make(FittedModel model, Places places, Job job)
    {
        List<string> notices = [];
        var listening = new Job
        {
            Threads = job.Threads,
            Cancellation = job.Cancellation,
            OnNotice = notices.Add,
            OnInformation = job.Inform,
            OnProgress = job.OnProgress,
        };
        var plan = model.PlanFor(places, listening);
        listening.ReportTallies();
        return (plan, notices);
    }

    private sealed class Entry(FittedModel model, Places places, Lazy<(Plan, List<string>)> planned)
    {
        public Places Places => places;

        public byte[] Saved =>
            field ??= JsonSerializer.SerializeToUtf8Bytes(
                model,
                (JsonTypeInfo<FittedModel>)FitJson.Document.Options.GetTypeInfo(typeof(FittedModel))
            );

        public (Plan Plan, List<string> Notices) Planned => planned.Value;
    }
}
