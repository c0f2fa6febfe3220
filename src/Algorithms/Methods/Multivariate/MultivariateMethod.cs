using Variogrid.Algorithms.Kriging;
using Variogrid.Algorithms.Predicting;
using Variogrid.Algorithms.Regression;
using Variogrid.Algorithms.Variography;

namespace Variogrid.Algorithms.Multivariate;

/// <summary>A method that uses other variables beside the one that it is fitted to.</summary>
public abstract record MultivariateMethod : Method
{
    // One system for all the variables has no seams, and up to this many samples in total is still quick.
    private const int AllUpTo = 1500;

    // Two variables then make a system as large as plain kriging's.
    private const int NeighboursOfEach = KrigingNeighbourhood.UsualCount / 2;

    // Each pair of variables has a variogram of its own, so each gets a tenth of the usual pairs.
    private const double PairBudget = 5e7;

    /// <summary>What the primary variable is called in the model's text.</summary>
    public string Name { get; init; } = "z";

    /// <summary>The other variables, sampled at the same places or elsewhere.</summary>
    public IReadOnlyList<Variable> Secondary { get; init; } = [];

    /// <summary>The model of all the variables; null fits one.</summary>
    public Coregionalisation? Model { get; init; }

    /// <summary>
    /// The structures to fit, or for one variable its whole model; by default a nugget and two spherical structures.
    /// </summary>
    public Variogram? Structures { get; init; }

    /// <summary>
    /// It holds for each variable. By default all samples up to 1,500 in total, and otherwise the nearest 16 of each.
    /// </summary>
    public Neighbourhood Neighbourhood { get; init; } = new();

    /// <summary>Set where the model was fitted to pooled strata, so that its units need no check.</summary>
    private bool IsModelPooled { get; init; }

    private Variogram Template =>
        Structures is null || Structures == Variogram.Auto ? CoregionalisationFit.UsualStructures : Structures;

    internal override Method Restricted(Func<Sites, int[]> members)
    {
        Variable Within(Variable variable)
        {
            int[] kept = members(variable.Samples.Sites);
            if (kept.Length > 0)
                return variable with { Samples = variable.Samples.Take(kept) };

            throw new InputException(
                $"{variable.Name} was not measured there, or only at the samples that validation holds out. "
                    + "Merge the stratum with another, hold out less, or leave out that variable."
            );
        }

        return this with
        {
            Secondary = [.. Secondary.Select(Within)],
        };
    }

    private protected static double[] MeansOf(Variable[] variables) =>
        Array.ConvertAll(variables, variable => variable.Samples.Values.Average());

    /// <summary>The primary variable and then the others, all in its frame.</summary>
    private protected Variable[] VariablesWith(Samples samples) =>
        [
            new(Name, samples),
            .. Secondary.Select(variable => variable with { Samples = variable.Samples.In(samples.Space) }),
        ];

    /// <summary>Each set's variables. A secondary sample goes with the set that has the nearest primary one.</summary>
    private protected Variable[][] VariablesWithin(Samples[] sets)
    {
        var nearestOne = new Neighbourhood { Count = 1 };
        int[] NearestSets(Samples secondary)
        {
            var points = sets[0].Space.Embed(secondary.Sites);
            var finders = Array.ConvertAll(sets, set => new NeighbourIndex(set.Places, nearestOne).FinderFor(points));
            double SquaredDistance(int set, int sample)
            {
                finders[set].Find(sample);
                return finders[set].SquaredDistances[0];
            }

            int NearestSet(int sample) => Arrays.Indices(sets.Length).MinBy(set => SquaredDistance(set, sample));
            return Array.ConvertAll(Arrays.Indices(secondary.Count), NearestSet);
        }

        int[][] owners = [.. Secondary.Select(variable => NearestSets(variable.Samples))];
        Variable Within(int set, Variable variable, int[] owner) =>
            variable with
            {
                Samples = variable.Samples.Take(Arrays.IndicesWhere(owner.Length, i => owner[i] == set)),
            };

        var others = VariablesWith(sets[0])[1..];
        Variable[] VariablesOf(Samples primary, int set) =>
            [new(Name, primary), .. others.Zip(owners, (variable, owner) => Within(set, variable, owner))];
        return [.. sets.Select(VariablesOf)];
    }

    /// <summary>What <see cref="Method.Pooled"/> is, given each set's variables.</summary>
    private protected Pool? PooledOver(Variable[][] sets, Job job)
    {
        var settings = new ExperimentalVariogram { PairBudget = PairBudget };
        if (PooledCoregionalisation.Fit(sets, Template, settings, job) is not { } fits)
            return null;

        var methods = fits.Select(fit => this with { Model = fit.Model, IsModelPooled = true });
        return new Pool([.. methods], [.. fits.Select(fit => fit.Freedom)]);
    }

    private protected Coregionalisation ChooseModel(Variable[] variables, Job job)
    {
        if (Model is not null)
            return IsModelPooled ? Model : Reviewed(Model, variables, job);

        var template = Template;
        if (variables[0].Samples.Space.IsVolume && template != Structures)
            template = VerticalStretch.Opened(template, _ => true);
        if (variables.Length == 1 && template.IsComplete)
            return Reviewed(Coregionalisation.Of(Name, template), variables, job);

        var model =
            variables.Length == 1 ? FitAlone(variables[0], template, job) : FitTogether(variables, template, job);
        job.Inform($"Fitted model: {model}");
        return model;
    }

    private protected Neighbourhood ChooseNeighbourhood(Variable[] variables, bool isColocated)
    {
        int total = variables.Sum(variable => variable.Samples.Count);
        int usualCount = variables.Length == 1 || isColocated ? KrigingNeighbourhood.UsualCount : NeighboursOfEach;
        if (total <= AllUpTo && !isColocated && Neighbourhood.Sectors == 1)
            usualCount = Neighbourhood.All;
        var resolved = KrigingNeighbourhood.Resolve(
            Neighbourhood with
            {
                Count = Neighbourhood.Count ?? usualCount,
            },
            total
        );
        return resolved.AcrossHoles(Neighbourhood, variables[0].Samples.Places);
    }

    private static Coregionalisation Reviewed(Coregionalisation stated, Variable[] variables, Job job)
    {
        foreach (var (k, variable) in variables.Take(stated.Names.Count).Index())
        {
            var direct = new Variogram(stated.Between(k, k).Where(structure => structure.Sill > 0));
            new SillReview(direct, errorModel: null, variable.Samples, drift: null).Notice(job.Within(variable.Name));
        }
        return stated;
    }

    private static Coregionalisation FitAlone(Variable variable, Variogram template, Job job)
    {
        var fit = new VariogramFit { Template = template, Criterion = FitCriterion.LeastSquares };
        return Coregionalisation.Of(variable.Name, fit.Fit(variable.Samples, job));
    }

    private static Coregionalisation FitTogether(Variable[] variables, Variogram template, Job job)
    {
        var settings = new ExperimentalVariogram { PairBudget = PairBudget }.SuitedTo(variables[0].Samples, job);
        var lags = CrossVariograms.Compute(variables, settings, job);
        return CoregionalisationFit.Fit(variables, lags, template, job);
    }
}
