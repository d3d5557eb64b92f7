namespace SpinLink;

/// <summary>A sampled job as a list of independent tasks, which may run anywhere and in any order.</summary>
public sealed class TrajectoryBatch
{
    /// <summary>Splits a job into tasks. The split depends on the arguments alone.</summary>
    public TrajectoryBatch(Model model, Scenario scenario, Question question) => throw new NotSupportedException();

    /// <summary>The number of tasks, at most 1000. A job with a target error may need only the first of them.</summary>
    public int TaskCount { get; }

    /// <summary>Runs one task, counted from 0, and returns finite numbers that must be stored without rounding.</summary>
    public double[] Run(int task, RunControl? control = null) => throw new NotSupportedException();

    /// <summary>The tasks to run next, given the finished ones; none when the job is complete.</summary>
    public IReadOnlyList<int> Missing(IReadOnlyDictionary<int, double[]> finished) => throw new NotSupportedException();

    /// <summary>The result of the finished tasks: that of a local run if none is missing, and otherwise one with a warning.</summary>
    public Solution Combine(IReadOnlyDictionary<int, double[]> finished) => throw new NotSupportedException();
}
