using System.Collections.Concurrent;

namespace SpinLink.Models.Trajectories;

/// <summary>What all trajectories of a job share. It follows from the scenario alone, and never from the machine.</summary>
internal sealed class SamplingPlan
{
    // With more spins in a dot, even the first few levels of the pair are out of reach.
    private const int MaxSpins = 256;

    private const double MaxJumps = 1e9;

    // The share of a step's effect that its series may leave out, and the least that a float can resolve.
    private const double SeriesShare = 1e-6;
    private const double SeriesFloorInSingle = 1e-8;

    // Below this, rounding is more than 1e-4 of what an electron does.
    private const double SlowestExactRate = 1e-11;

    private readonly CycleRates rates;
    private readonly string[] extras;
    private readonly ConcurrentStack<TrajectoryWorker> idleWorkers = new();

    /// <param name="model"><see cref="Model.Exact"/> or <see cref="Model.Master"/>.</param>
    /// <param name="scenario">A valid scenario for which <see cref="Obstacle"/> is null; an evolution's has its time.</param>
    /// <param name="question">What is asked.</param>
    /// <param name="method">Overrides the choice of method.</param>
    public SamplingPlan(Model model, Scenario scenario, Question question, SamplingMethod? method = null)
    {
        (Model, Scenario, rates) = (model, scenario, scenario.Rates());
        Draws = [new(scenario, 0), new(scenario, 1)];
        Schedule = question == Question.Evolution
            ? SamplingSchedule.OfEvolution(scenario.Time!)
            : SamplingSchedule.OfSteadyState(scenario, Draws);
        Method = method ?? SamplingMethod.For(IsExact, scenario, Draws);
        extras = [.. scenario.ExtraObservables.Where(name => Sample.Lacks(scenario, name) is null)];
        Cost = SamplingCost.Of(this);
    }

    public Model Model { get; }

    /// <summary>Why <see cref="Model.Auto"/> took the model; null when the user chose it.</summary>
    public string? Selection { get; init; }

    public Scenario Scenario { get; }

    public IReadOnlyList<InitialDraw> Draws { get; }

    public SamplingSchedule Schedule { get; }

    public SamplingMethod Method { get; }

    public SamplingCost Cost { get; }

    public bool IsExact => Model == Model.Exact;

    public bool IsComplex => IsExact || rates.HasKnightField;

    /// <summary>Why the trajectories would not reach their end, and what to try; null if they would.</summary>
    public string? Refusal =>
        Cost.Level > SamplingMethod.MaxLevel ? $"a trajectory would hold {SamplingMethod.TooManyLevels}"
        : Schedule.IsSteady && !(Schedule.Cycles[^1] <= TimeGrid.MaxCycle && Cost.Jumps <= MaxJumps)
            ? Invariant($"trajectories would need {Schedule.Cycles[^1]:G2} cycles to settle. Try evolve, or the density matrix.")
        : Cost.Jumps > MaxJumps
            ? Invariant($"each trajectory would make about {Cost.Jumps:G2} jumps. Try fewer cycles, or the density matrix.")
        : null;

    /// <summary>Why there can be no plan, and what to try; null if there can.</summary>
    public static string? Obstacle(Model model, Scenario scenario)
    {
        if (scenario.Dots.Count != 2)
        {
            return Invariant($"trajectories are for two dots, not {scenario.Dots.Count}. Try solver.model = \"gaussian\".");
        }

        bool separates = scenario.Noise.Dephasing > 0;
        if (scenario.Dots.Max(dot => separates ? dot.Nuclei : dot.Shells.Count) is > MaxSpins and int spins)
        {
            string cause = separates ? "nuclei, which dephasing makes it hold one by one" : "different couplings";
            return Invariant($"a trajectory cannot hold a dot with {spins} {cause}. Try solver.model = \"moments\".");
        }

        return model == Model.Exact && SamplingMethod.RatePerElectron(scenario) < SlowestExactRate
            ? "an electron changes the nuclei too little for trajectories to resolve. Try solver.model = \"master\"."
            : InitialMixtures.Refusal(scenario);
    }

    /// <summary>Whether one of <see cref="Observable.OnRequest"/> was asked for and can be sampled.</summary>
    public bool Gives(string observable) => extras.Contains(observable);

    /// <summary>The model in the space of some collective spins.</summary>
    public Unravelling<T> Unravel<T>(IReadOnlyList<CollectiveSpin[]> spins, Workspace<T> workspace)
        where T : unmanaged
    {
        var space = new PairSpace<T>(spins, IsComplex, Method.IsListed, workspace);
        double floor = Method.IsSinglePrecision ? SeriesFloorInSingle : 0;
        double tolerance = Math.Max(SeriesShare * SamplingMethod.RatePerElectron(Scenario), floor);
        return IsExact
            ? new ExactUnravelling<T>(space, Scenario.Protocol, Scenario.Noise, tolerance)
            : new MasterUnravelling<T>(space, rates, Scenario.Noise.Dephasing);
    }

    /// <summary>A worker for one thread. One that was given back comes first, since it has its tables already.</summary>
    public TrajectoryWorker TakeWorker() =>
        idleWorkers.TryPop(out TrajectoryWorker? idle) ? idle
        : Method.IsSinglePrecision ? new Trajectory<float>(this).Run
        : new Trajectory<double>(this).Run;

    public void GiveBack(TrajectoryWorker worker) => idleWorkers.Push(worker);
}
