namespace SpinLink.Models.Trajectories;

/// <summary>Answers for <c>exact</c> and <c>master</c> by sampling quantum trajectories.</summary>
internal static class Sampler
{
    // For pricing a job that names no count: a usual count, and the usual scatter of delta between trajectories.
    private const int UsualTrajectories = 1000;
    private const double UsualScatter = 0.4;

    /// <summary>The memory is that of one thread, since a run takes only as many threads as fit.</summary>
    public static Assessment Assess(Model model, Scenario scenario, Question question)
    {
        if (SamplingPlan.Obstacle(model, scenario) is { } obstacle)
        {
            return Assessment.Refuse(model, obstacle);
        }

        var plan = new SamplingPlan(model, scenario, question);
        double count = scenario.Solver.TargetError is { } target
            ? Math.Min(Math.Max(64, Math.Pow(UsualScatter / target, 2)), scenario.Solver.Trajectories ?? 1e6)
            : scenario.Solver.Trajectories ?? UsualTrajectories;
        return plan.Refusal is { } refusal
            ? Assessment.Refuse(model, refusal)
            : new(model, null, plan.Cost.Unknowns, plan.Cost.Bytes, count * plan.Cost.Seconds);
    }

    public static SteadySolution SteadyState(Model model, Scenario scenario, RunControl control)
    {
        var plan = new SamplingPlan(model, scenario, Question.SteadyState);
        (Tally tally, bool isComplete) = new TrajectoryBatch(plan).RunAll(control);
        return isComplete
            ? (SteadySolution)SampledSolution.Of(plan, tally, null)
            : throw new OperationCanceledException(control.Cancellation);
    }

    /// <summary>A cancelled run keeps its finished trajectories, each of which has reached every cycle.</summary>
    public static Evolution Evolve(Model model, Scenario scenario, RunControl control)
    {
        var plan = new SamplingPlan(model, scenario, Question.Evolution);
        (Tally tally, bool isComplete) = new TrajectoryBatch(plan).RunAll(control);
        string? stopReason = isComplete ? null : Invariant($"The run was cancelled after {tally.Count} trajectories.");
        Evolution evolution = tally.Count < 2
            ? new(scenario, model, "quantum trajectories", 0, [])
            : (Evolution)SampledSolution.Of(plan, tally, null);
        return evolution with { StopReason = stopReason };
    }

    /// <summary>The plan of a job as a user gives it, with the checks that a model would make.</summary>
    public static SamplingPlan Plan(Model model, Scenario scenario, Question question)
    {
        if (!scenario.Solver.IsSampled)
        {
            throw new InvalidScenarioException(
                "solver.trajectories", "a batch needs a number of trajectories, or solver.target_error");
        }

        scenario.Validate();
        string? selection = null;
        if (model == Model.Auto)
        {
            Assessment choice = model.Assess(scenario, question);
            model = choice.Applies ? choice.Model : Model.Master;
            selection = $"{model} is the most accurate model that trajectories can sample here.";
        }

        if (!model.HasDensityMatrix)
        {
            throw new InvalidScenarioException("solver.model", $"\"{model}\" has no trajectories here; choose exact or master");
        }

        scenario = model.Prepare(scenario, question);
        return Assess(model, scenario, question).Refusal is { } refusal
            ? throw UnsolvableException.DoesNotApply(model, refusal)
            : new(model, scenario, question) { Selection = selection };
    }
}
