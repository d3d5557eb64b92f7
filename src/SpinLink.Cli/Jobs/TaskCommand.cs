using System.CommandLine;
using System.CommandLine.Parsing;
using SpinLink.IO.Jobs;

namespace SpinLink.Cli;

/// <summary>
/// A command whose work is a list of tasks: on local threads by default, as a Slurm array, or one slice at a time.
/// </summary>
internal abstract class TaskCommand(string name, string description, params string[] examples)
    : ToolCommand(name, description, examples)
{
    private readonly Option<string> folder = new("--job")
    {
        HelpName = "DIR",
        Description =
            "Keep finished tasks here, and resume from them. By default they wait in FILE.job beside --out FILE.",
    };

    private readonly Option<bool> restart = new("--restart") { Description = "Discard the tasks that the job folder holds." };
    private readonly Option<string> slice = new("--slice")
    {
        HelpName = "I/N",
        Description = "Run only share I of N into the --job folder.",
    };
    private readonly Option<bool> slurm = new("--slurm") { Description = "Submit the tasks as a Slurm job array." };
    private readonly SlurmOptions cluster = new();

    private Option[] JobOptions => [folder, restart, slice, slurm, .. cluster.All];

    /// <summary>
    /// Checks the input and lists the tasks, without solving anything; null if this run is a single piece of work. It may read
    /// only the scenario and the command's own options, since a stored job is planned again from these.
    /// </summary>
    public abstract TaskList? Plan(Invocation run);

    /// <summary>What identifies the job.</summary>
    public JobDefinition Define(Invocation run, TaskList tasks)
    {
        Dictionary<string, string> identity = JobDefinition.IdentityOf(run.Document);
        identity["the command"] = Name;
        List<string> arguments = [Name];
        foreach (Option option in Options.Except([Json, Out, Plot, Threads, .. JobOptions]))
        {
            if (run.Result(option) is { Implicit: false } result)
            {
                string[] values = [.. result.Tokens.Select(token => token.Value)];
                arguments.AddRange(values is [] ? [option.Name] : values.SelectMany(value => (string[])[option.Name, value]));

                // The keys of the scenario already cover --set.
                if (option != Set)
                {
                    identity[option.Name] = values is [] ? "given" : string.Join(" and ", values);
                }
            }
        }

        identity["the number of tasks"] = Invariant($"{tasks.Count}");
        return new(arguments, run.Document.Name, run.Document.Source.Text, run.Document.Source.Folder, identity)
        {
            Outputs = [.. run.OutFiles.Concat(run.PlotFiles).Select(Path.GetFullPath)],
        };
    }

    /// <summary>Takes the options for resuming and for clusters. Call it last, so that the help lists them last.</summary>
    protected void TakeJobOptions()
    {
        Add(Threads);
        Array.ForEach(JobOptions, Add);
    }

    /// <summary>Does the work when <see cref="Plan"/> gives no tasks.</summary>
    protected virtual void RunSingle(Invocation run)
    {
    }

    protected sealed override void Run(Invocation run)
    {
        TaskList? tasks = Plan(run);
        CheckOptions(run, hasTasks: tasks is not null);
        if (tasks is null)
        {
            RunSingle(run);
            return;
        }

        string? named = run.Get(folder) ?? (run.OutFiles is [var first, ..] ? first + ".job" : null);
        bool isScratch = named is null && !run.Get(slurm);
        var place = new JobFolder(named ?? (isScratch
            ? Directory.CreateTempSubdirectory("spinlink-").FullName
            : $"{Path.GetFileNameWithoutExtension(run.Document.Name)}-{Name}.job"));
        JobDefinition definition = Define(run, tasks);
        if (run.Get(cluster.DryRun))
        {
            // Nothing is written or deleted, so a restart is shown on a folder that does not exist.
            JobFolder source = run.Get(restart) ? new(Path.Combine(place.FullPath, "none")) : place;
            source.Check(definition);
            using var preview = new Job(source, tasks);
            new SlurmArray(run, place).PrintScript(preview, cluster);
            return;
        }

        if (run.Get(restart))
        {
            new SlurmArray(run, place).RequireIdle();
            place.Delete();
        }

        place.Open(definition);
        using var job = new Job(place, tasks);
        try
        {
            Dispatch(run, job, isScratch);
        }
        finally
        {
            // A folder that the user did not name goes once its whole result is safely written.
            bool isSpent = run.Get(folder) is null && run.HasEmitted && !System.IO.File.Exists(place.SlurmSettings)
                && job.Missing.Count == 0;
            if (isScratch || isSpent)
            {
                job.Dispose();
                place.Delete();
            }
        }
    }

    private void Dispatch(Invocation run, Job job, bool isScratch)
    {
        if (run.Get(slurm))
        {
            new SlurmArray(run, job.Folder).Submit(job, cluster);
            return;
        }

        if (run.Get(slice) is { } share)
        {
            job.Run(run, Slice.Parse(share));
            run.Note($"Slice {share} is done. When all are: spinlink job collect {Posix.Quote(job.Folder.Name)}");
            return;
        }

        if (job.Finished.Count > 0)
        {
            run.Note(Invariant($"Resuming with {job.Finished.Count} finished {job.Tasks.Noun} from {job.Folder.Name}."));
        }

        try
        {
            job.Run(run, Slice.Whole);
        }
        catch (Exception error) when (error is OperationCanceledException or UnsolvableException && job.Finished.Count > 0)
        {
            run.Note(isScratch
                ? "With --out FILE or --job DIR, a stopped run can be resumed."
                : $"The finished {job.Tasks.Noun} are kept in {job.Folder.Name}; run the same command to resume.");
            job.Emit(run);
            throw;
        }

        job.Emit(run);
    }

    private void CheckOptions(Invocation run, bool hasTasks)
    {
        Option[] given = [.. JobOptions.Where(option => run.Result(option) is OptionResult { Implicit: false })];
        void Refuse(Option? option, string problem)
        {
            if (option is not null)
            {
                throw new InvalidScenarioException(option.Name, problem);
            }
        }

        Refuse(hasTasks ? null : given.FirstOrDefault(), "this run is a single piece of work, not a list of tasks");
        Refuse(given.Contains(slurm) ? null : given.Intersect(cluster.All).FirstOrDefault(), "it needs --slurm");
        if (given.Contains(slice))
        {
            Refuse(given.Contains(folder) ? null : slice, "it needs --job DIR, the folder that all slices share");
            Refuse(given.Intersect([slurm, restart]).FirstOrDefault(), "it cannot go with --slice");
        }

        // Both throw on a malformed value, before any folder is made.
        _ = run.Get(slice) is { } share ? Slice.Parse(share) : default;
        _ = cluster.Read(run, new());
    }
}
