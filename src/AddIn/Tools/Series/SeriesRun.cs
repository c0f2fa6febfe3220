using Variogrid.Algorithms.Data;
using Variogrid.Algorithms.Numerics;
using Variogrid.Tools.Options;
using Variogrid.Tools.Reading;

namespace Variogrid.Tools.Series;

/// <summary>Runs a tool once for each subject: each field, each group, or each field of each group.</summary>
internal sealed class SeriesRun
{
    // The fit of so few keeps only one or two cores busy, and its factor takes at most 36 MB.
    private const int MostSamplesSideBySide = 3000;

    private readonly ToolRun run;
    private readonly Grouping? grouping;
    private readonly string[] fields;
    private readonly MapName[] names;

    private SeriesRun(ToolRun run, SharedWork shared)
    {
        this.run = run;
        var nobody = new RunPart(new MapName(""));
        var layer = SampleInput.OpenAllRows(
            new ToolRun(run, nobody, run.Arguments, run.Inputs.ForPart(run.Job), shared, run.Job)
        );
        fields = FieldList.Read(run, layer);
        grouping = Grouping.Read(run, layer);
        names = SubjectNames.Of(fields.Length > 0 ? fields : [SampleInput.Height], grouping?.Groups, run);
    }

    /// <summary>A comma in --field may part several, which only the table can tell.</summary>
    public static bool IsAskedFor(ToolRun run) =>
        run.Tool is ISeriesTool
        && (
            run.Has(SeriesParameters.Fields)
            || run.Has(SeriesParameters.GroupBy)
            || run.Has(TimeParameters.Time)
            || (HeightParameters.Source(run) is not null && LevelMaps.AreAskedFor(run))
            || run.Get(SampleParameters.ValueField)?.Contains(',') == true
            || SeriesPaths.Outputs(run).Any(output => SeriesPaths.IsForEach(output.Path))
        );

    public static void Complete(ToolRun run)
    {
        SeriesPaths.RequireOneDocument(run);

        var shared = new SharedWork(SpoolOf(run));
        var series = new SeriesRun(run, shared);
        run.Adopt(series.MapAll(shared));
        new SeriesFiles(run, series.grouping).Write();
    }

    /// <summary>The same for a tool that learns only from its inputs that its one subject has many maps.</summary>
    public static void CompleteAlone(ToolRun run, string field, Action<ToolRun> map)
    {
        SeriesPaths.RequireOneDocument(run);

        var shared = new SharedWork(SpoolOf(run));
        var part = new RunPart(new MapName(field)) { IsAlone = true, Pictures = RunPart.MostPictures };
        map(new ToolRun(run, part, run.Arguments, run.Inputs.ForPart(run.Job), shared, run.Job));
        part.Conclude();
        run.Adopt([part]);
        new SeriesFiles(run, grouping: null).Write();
    }

    // A run without outputs sets nothing aside.
    private static Spool SpoolOf(ToolRun run) =>
        run.SpoolBeside(SeriesPaths.Outputs(run).Select(output => output.Path.File).FirstOrDefault("."));

    private RunPart[] MapAll(SharedWork shared)
    {
        SeriesPaths.RequireRoomForSubjects(run, names);

        int[] pictured = Pictured();
        bool isAlone = names is [{ Group: null }];
        RunPart[] parts =
        [
            .. names.Select(
                (name, index) =>
                    new RunPart(name)
                    {
                        IsAlone = isAlone,
                        IsShownSmall = !isAlone,
                        Pictures = pictured.Contains(index) ? RunPart.MostPictures / pictured.Length : 0,
                    }
            ),
        ];

        int mostSamples = 0;
        if (!isAlone)
            (shared, mostSamples) = Survey(shared);

        PartRunner.Run(run.Job, parts, sideBySide: mostSamples <= MostSamplesSideBySide, (part, job) =>
        {
            var own = RunOf(part, shared, job);
            run.Tool.Run(own);
            if (run.IsDocumented && !isAlone)
                own.Findings.RecordStatistics(own.Facts);
        });
        if (!isAlone)
            RecordCommonFacts(parts);
        return parts;
    }

    /// <summary>An even choice for the report, with the same groups of every field.</summary>
    private int[] Pictured()
    {
        int groupCount = grouping?.Groups.Length ?? 1;
        int[] ofFields = Arrays.Spread(names.Length / groupCount, RunPart.MostPictures);
        int[] ofGroups = Arrays.Spread(groupCount, RunPart.MostPictures / ofFields.Length);
        return [.. ofFields.SelectMany(_ => ofGroups, (field, group) => field * groupCount + group)];
    }

    /// <summary>
    /// Finds what the subjects' samples let them share. It also opens every input, one thread at a time and in the
    /// usual order.
    /// </summary>
    private (SharedWork Shared, int MostSamples) Survey(SharedWork shared)
    {
        var places = new HashSet<(double X, double Y, double? Z)>();
        List<(string Field, double[] Values)> contouredDates = [];
        int mostSamples = 0;
        foreach (var name in names)
        {
            run.Job.Cancellation.ThrowIfCancellationRequested();
            try
            {
                var trial = RunOf(new RunPart(name), shared, run.Job.Quiet());
                var samples = ((ISeriesTool)run.Tool).ReadSamples(trial);
                var sites = samples.Sites;
                places.UnionWith(sites.X.Select((x, i) => (x, sites.Y[i], sites.Z?[i])));
                mostSamples = Math.Max(mostSamples, samples.Count);
                if (name.Date is not null && ContourParameters.NeedRoundLevels(run))
                    contouredDates.Add((name.Field, samples.Values));
            }
            catch (InputException)
            {
                // It will fail again in its turn, and be named then.
            }
        }

        var levels = contouredDates
            .GroupBy(date => date.Field, date => date.Values)
            .ToDictionary(field => field.Key, field => LevelSurvey.OfSamples([.. field]));
        return (shared with { AllPlaces = PlacesOf(places), Plans = new SharedPlans(), Levels = levels }, mostSamples);
    }

    private Places? PlacesOf(HashSet<(double X, double Y, double? Z)> places)
    {
        if (places.Count == 0)
            return null;

        var all = new Sites([.. places.Select(place => place.X)], [.. places.Select(place => place.Y)])
        {
            Z = places.First().Z is null ? null : [.. places.Select(place => place.Z!.Value)],
        };
        var options = new SampleOptions { Globe = run.Inputs.Crs?.Globe };
        return Samples.Create(all, new double[all.Count], run.Job.Quiet(), options).Places;
    }

    private ToolRun RunOf(RunPart part, SharedWork shared, Job job)
    {
        var (field, group) = (part.Name.Field, part.Name.Group);
        var arguments = fields.Length > 0 ? run.Arguments.With(SampleParameters.ValueField, field) : run.Arguments;
        var inputs = run.Inputs.ForPart(job, group is null ? null : layer => grouping!.Of(layer, group));
        return new ToolRun(run, part, arguments, inputs, shared, job);
    }

    private void RecordCommonFacts(RunPart[] parts)
    {
        Facts[] mapped = [.. parts.Where(part => part.Failure is null).Select(part => part.Facts)];
        if (fields.Length > 1)
            run.Facts["fields"] = fields;
        if (grouping is not null)
            run.Facts["group_by"] = grouping.ColumnName;

        run.Findings.TimeColumn = parts.First(part => part.Failure is null).Findings.TimeColumn;

        // Such as the field, the coordinate system, and a variogram that was given.
        foreach (var (name, value) in mapped[0])
        {
            bool isTrueOfAll = value is string && mapped.All(facts => value.Equals(facts.GetValueOrDefault(name)));
            if (isTrueOfAll || name is "grid" or "levels")
                run.Facts[name] = value;
        }
    }
}
