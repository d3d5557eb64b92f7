using SpinLink.IO;
using SpinLink.IO.Jobs;
using SpinLink.Studies;

namespace SpinLink.Cli;

/// <summary>A list of tasks, and the folder where their results are kept as they finish.</summary>
internal sealed class Job(JobFolder folder, TaskList tasks) : IDisposable
{
    public JobFolder Folder => folder;

    public TaskList Tasks => tasks;

    public TaskStore Finished { get; } = new(folder.FullPath, tasks.Count);

    public IReadOnlyList<int> Missing => tasks.Missing(Finished);

    /// <summary>Plans a stored job again, and makes <paramref name="run"/> speak for the command that began it.</summary>
    public static Job Load(Invocation run, string path)
    {
        var folder = new JobFolder(path);
        JobDefinition stored = folder.Load();
        run.Replay(
            Tool.Parse([stored.Arguments.Count > 0 ? stored.Arguments[0] : "", "scenario", .. stored.Arguments.Skip(1)]),
            ScenarioDocument.Parse(stored.ScenarioText, stored.ScenarioName, stored.ScenarioFolder));
        if (run.Origin is not TaskCommand command || command.Plan(run) is not { } tasks)
        {
            throw TextFile.Error(path, 0, "this version cannot run the job's command");
        }

        if (stored.Difference(command.Define(run, tasks)) is { } difference)
        {
            throw TextFile.Error(
                path, 0, $"the job's input has changed since it began: {difference}. Restore it, or start again");
        }

        return new(folder, tasks);
    }

    /// <summary>Runs the missing tasks of a slice on local threads.</summary>
    public void Run(Invocation run, Slice slice)
    {
        if (folder.Load().Version is var version && version != JsonWriting.Version)
        {
            run.Warn($"SpinLink {version} began this job, and {JsonWriting.Version} goes on with it.");
        }

        // A job with a target error learns from its first tasks how many more it needs.
        for (int[] next; (next = [.. Missing.Where(slice.Holds)]).Length > 0;)
        {
            double done = slice == Slice.Whole ? (double)Finished.Count / (Finished.Count + next.Length) : 0;
            RunControl control = run.Control(tasks.Noun);
            control = control with { Threads = (int)Math.Clamp(control.MemoryLimit / tasks.BytesPerThread, 1, control.Threads) };
            control = TaskPool.Stage(control, done, 1);
            TaskPool.Run(next.Length, (index, own) => Finished.Add(next[index], tasks.Run(next[index], own)), control);
        }
    }

    /// <summary>Shows the result of the finished tasks, with a warning if some are missing.</summary>
    public void Emit(Invocation run)
    {
        if (Missing.Count is var missing and > 0)
        {
            run.Warn(Invariant($"The result is incomplete: {missing} of {missing + Finished.Count} {tasks.Noun} are missing."));
        }

        if (Finished.Count > 0)
        {
            tasks.Emit(run, Finished);
        }
    }

    public void Dispose() => Finished.Dispose();
}
