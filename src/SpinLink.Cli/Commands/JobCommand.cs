using System.CommandLine;
using SpinLink.IO;

namespace SpinLink.Cli;

internal sealed class JobCommand : ToolCommand
{
    public JobCommand()
        : base(
            "job",
            "Follow, finish and collect a stored job: a sweep, a batch of trajectories, or isotope placements.",
            "spinlink sweep examples/noisy.toml --vary protocol.ratio=0.1:0.9:9 --job ratio.job --slice 1/2",
            "spinlink job status ratio.job",
            "spinlink job run ratio.job --slice 2/2",
            "spinlink job collect ratio.job --out ratio.csv")
    {
        Add(new Status());
        Add(new Collect());
        Add(new Submit());
        Add(new RunSlice());
    }

    protected override void Run(Invocation run) => throw new InvalidScenarioException(Name, "a command is missing");

    private abstract class Verb : ToolCommand
    {
        private readonly Argument<string> folder = new("DIR") { Description = "The job's folder." };

        protected Verb(string name, string description, params string[] examples)
            : base(name, description, examples) => Add(folder);

        protected sealed override void Run(Invocation run)
        {
            using var job = Job.Load(run, run.Get(folder)!);
            Run(run, job);
        }

        protected abstract void Run(Invocation run, Job job);
    }

    private sealed class Status : Verb
    {
        public Status()
            : base(
                "status",
                "Count the tasks that are finished, in the queue and missing.",
                "spinlink job status ratio.job --json") => Add(Json);

        protected override void Run(Invocation run, Job job)
        {
            var array = new SlurmArray(run, job.Folder);
            Dictionary<Slice, string> active = [];
            try
            {
                active = array.Active();
            }
            catch (IOException error)
            {
                run.Warn($"The queue is not known, so its tasks count as missing: {error.Message}");
            }

            // Slurm's own states are many; a slice that has begun and not yet left the queue counts as running.
            int slices = active.Keys.Select(slice => slice.Count).FirstOrDefault(1);
            string?[] states = [.. job.Missing.Select(task => active.GetValueOrDefault(Slice.Of(task, slices)))];
            int missing = states.Count(state => state is null);
            int pending = states.Count(state => state == "pending");
            (string Name, int Count)[] counts =
            [
                ("finished", job.Finished.Count), ("failed", job.Finished.Failures),
                ("running", states.Length - missing - pending), ("pending", pending), ("missing", missing),
            ];
            string folder = Posix.Quote(job.Folder.Name);
            string advice = states.Length == 0 ? $"Get the result with: spinlink job collect {folder}"
                : missing == 0 ? "Wait for the queue."
                : $"Run what is missing with: spinlink job {(array.WasSubmitted ? "submit" : "run")} {folder}";
            IEnumerable<object[]> rows = counts.Select(
                item => new object[] { item.Name.Replace("failed", "  of them failed"), (double)item.Count });
            run.Emit(new(
                text =>
                {
                    text.WriteLine($"{run.Origin.Name} of {run.Document.Name}\n");
                    new ResultTable(["state", job.Tasks.Noun], rows).WriteText(text);
                    text.WriteLine($"\n{advice}");
                },
                json =>
                {
                    json.WriteBoolean("complete", states.Length == 0);
                    Array.ForEach(counts, item => json.WriteNumber(item.Name, item.Count));
                    json.WriteStrings("warnings", run.Warnings);
                }));
        }
    }

    private sealed class Collect : Verb
    {
        public Collect()
            : base(
                "collect",
                "Show the result of the finished tasks, and write the job's files. Exits with 3 if tasks are missing.",
                "spinlink job collect ratio.job --plot ratio.png")
        {
            TakeOutput(".csv", ".json", ".h5");
            Add(Plot);
        }

        protected override void Run(Invocation run, Job job)
        {
            run.DefaultOutputs = job.Folder.Load().Outputs;
            job.Emit(run);
            if (job.Missing.Count > 0)
            {
                throw new UnsolvableException(
                    $"The job is not complete. See: spinlink job status {Posix.Quote(job.Folder.Name)}");
            }
        }
    }

    private sealed class Submit : Verb
    {
        private readonly SlurmOptions cluster = new();

        public Submit()
            : base(
                "submit",
                "Submit to Slurm the tasks that are neither finished nor in the queue. Options not given stay as they were.",
                "spinlink job submit ratio.job --time 4:00:00 --dry-run") => cluster.All.ToList().ForEach(Add);

        protected override void Run(Invocation run, Job job)
        {
            var array = new SlurmArray(run, job.Folder);
            Action<Job, SlurmOptions> act = run.Get(cluster.DryRun) ? array.PrintScript : array.Submit;
            act(job, cluster);
        }
    }

    private sealed class RunSlice : Verb
    {
        private readonly Option<string> slice = new("--slice") { HelpName = "I/N", Description = "Run only share I of N." };

        public RunSlice()
            : base("run", "Run the missing tasks here.", "spinlink job run ratio.job --threads 2")
        {
            Add(slice);
            Add(Threads);
        }

        protected override void Run(Invocation run, Job job)
        {
            int before = job.Finished.Count;
            job.Run(run, run.Get(slice) is { } share ? Slice.Parse(share) : Slice.Whole);
            run.Note(Invariant($"Finished {job.Finished.Count - before} {job.Tasks.Noun}."));
        }
    }
}
