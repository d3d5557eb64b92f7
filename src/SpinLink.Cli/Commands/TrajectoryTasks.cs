using SpinLink.IO.Jobs;

namespace SpinLink.Cli;

/// <summary>A sampled <c>steady</c> or <c>evolve</c>, one batch of trajectories to a task.</summary>
internal sealed class TrajectoryTasks(Model model, Scenario scenario, Question question) : TaskList
{
    private readonly TrajectoryBatch batch = new(model, scenario, question);

    public override int Count => batch.TaskCount;

    public override string Noun => "batches";

    public override double BytesPerThread { get; } = model.Assess(scenario, question).Bytes;

    public override TaskResult Run(int task, RunControl control) => new() { Numbers = batch.Run(task, control) };

    public override IReadOnlyList<int> Missing(TaskStore finished) => Use(finished, batch.Missing);

    public override void Emit(Invocation run, TaskStore finished) => SolveCommand.Emit(run, Use(finished, batch.Combine));

    private static T Use<T>(TaskStore finished, Func<IReadOnlyDictionary<int, double[]>, T> use)
    {
        try
        {
            return use(finished.Tasks.ToDictionary(task => task, task => finished[task].Numbers));
        }
        catch (ArgumentException error) when (error.ParamName == "finished")
        {
            throw new InvalidScenarioException(
                "job", "a stored batch is damaged or belongs to another job; begin again with --restart");
        }
    }
}
