using System.Globalization;
using System.Text.RegularExpressions;
using SpinLink.IO;
using SpinLink.IO.Jobs;

namespace SpinLink.Cli;

/// <summary>
/// A job as a Slurm array, where element i runs slice i + 1. The folder says what is finished and squeue what is on its way, so
/// no accounting is needed, and the job's name, made from its path, finds it again.
/// </summary>
internal sealed partial class SlurmArray(Invocation run, JobFolder folder)
{
    private const int DefaultSlices = 100;
    private const int DefaultArrayLimit = 1001;

    public bool WasSubmitted => File.Exists(folder.SlurmSettings);

    private string JobName => "spinlink-" + JobDefinition.Checksum(folder.FullPath)[1..9];

    private SlurmRequest Earlier => WasSubmitted ? StoredJson.Load(folder.SlurmSettings, SlurmRequest.Read) : new();

    /// <summary>Array indices as sbatch takes them: <c>0-3,7</c>.</summary>
    public static string Ranges(IEnumerable<int> rising) => string.Join(',', rising.Index()
        .GroupBy(item => item.Item - item.Index, item => item.Item)
        .Select(range => range.Count() == 1 ? Invariant($"{range.First()}") : Invariant($"{range.First()}-{range.Last()}")));

    /// <summary>The slices that wait or run, with Slurm's word for their state.</summary>
    public Dictionary<Slice, string> Active()
    {
        Dictionary<Slice, string> active = [];
        if (Earlier.Slices is { } slices)
        {
            string queue = Posix.Run("squeue", ["--all", "--noheader", "--array", $"--name={JobName}", "--format=%K %T"]);
            foreach (string line in queue.Split('\n'))
            {
                if (line.Trim().Split(' ') is [var index, var state]
                    && int.TryParse(index, CultureInfo.InvariantCulture, out int element))
                {
                    active[new(element + 1, slices)] = state.ToLowerInvariant();
                }
            }
        }

        return active;
    }

    /// <summary>Refuses to go on while slices may still write to the folder.</summary>
    public void RequireIdle()
    {
        if (Active().Count > 0)
        {
            throw TextFile.Error(
                folder.Name, 0, $"slices of this job are still in the queue; wait, or stop them with scancel --name={JobName}");
        }
    }

    public void PrintScript(Job job, SlurmOptions options)
    {
        (SlurmRequest request, int[] elements) = Arrange(job, options);
        if (elements.Length > 0)
        {
            run.Print(output => output.Write(Script(request, elements)));
            run.Note($"Without --dry-run, this is saved and submitted with: sbatch --parsable {Posix.Quote(folder.SlurmScript)}");
            run.Note($"That runs in {Posix.Quote(folder.Logs)}, where each slice logs to slurm-JOB_INDEX.out.");
        }
    }

    /// <summary>Submits the slices that have missing tasks and are not in the queue.</summary>
    public void Submit(Job job, SlurmOptions options)
    {
        (SlurmRequest request, int[] elements) = Arrange(job, options);
        if (elements.Length == 0)
        {
            return;
        }

        // Slurm writes its logs to the folder that sbatch runs in, so no path needs to survive its own quoting and % patterns.
        AtomicFile.WriteText(folder.SlurmScript, Script(request, elements));
        string answer = Posix.Run("sbatch", ["--parsable", folder.SlurmScript], Directory.CreateDirectory(folder.Logs).FullName);
        StoredJson.Save(folder.SlurmSettings, request.Write);
        run.Print(output => output.WriteLine(answer.Trim().Split(';')[0]));
        run.Note(Invariant($"Submitted {elements.Length} of {request.Slices} slices as {JobName}. ")
            + $"Follow them with: spinlink job status {Posix.Quote(folder.Name)}");
    }

    private static int ArrayLimit()
    {
        try
        {
            // An array is bounded by its largest index, and on some clusters also by its number of elements.
            return Limit().Matches(Posix.Run("scontrol", ["show", "config"]))
                .Select(match => int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture))
                .DefaultIfEmpty(DefaultArrayLimit).Min();
        }
        catch (IOException)
        {
            return DefaultArrayLimit;
        }
    }

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)([1-9]\d{0,8})")]
    private static partial Regex Limit();

    private (SlurmRequest Request, int[] Elements) Arrange(Job job, SlurmOptions options)
    {
        SlurmRequest request = options.Read(run, Earlier);
        IReadOnlyList<int> missing = job.Missing;
        if (missing.Count == 0)
        {
            run.Note($"Nothing is missing. Get the result with: spinlink job collect {Posix.Quote(folder.Name)}");
            return (request, []);
        }

        if (request.Slices != Earlier.Slices)
        {
            RequireIdle();
        }

        int limit = ArrayLimit();
        if (request.Slices > limit)
        {
            run.Warn(
                Invariant($"The cluster allows arrays of {limit}, so the tasks go into {limit} slices, not {request.Slices}."));
        }

        // The number of slices stays with the job, so a job that begins with a pilot must not be sized by it.
        int slices = Math.Min(request.Slices ?? Math.Min(DefaultSlices, job.Tasks.Count), limit);
        Dictionary<Slice, string> active = Active();
        IEnumerable<Slice> idle = missing.Select(task => Slice.Of(task, slices)).Except(active.Keys);
        int[] elements = [.. idle.Select(slice => slice.Number - 1).Order()];
        if (elements.Length == 0)
        {
            run.Note("Every missing task is already in the queue.");
        }

        return (request with { Slices = slices }, elements);
    }

    private string Script(SlurmRequest request, int[] elements) => string.Join('\n',
    [
        "#!/bin/sh",
        $"#SBATCH --job-name={JobName}",
        $"#SBATCH --array={Ranges(elements)}",
        "#SBATCH --nodes=1",
        "#SBATCH --ntasks=1",
        .. request.Directives.Select(item => $"#SBATCH {item.Key}{(item.Value.Length > 0 ? "=" : "")}{item.Value}"),
        $"exec {string.Join(' ', Posix.Self.Select(Posix.Quote))} job run {Posix.Quote(folder.FullPath)} \\",
        Invariant($"    --slice \"$((SLURM_ARRAY_TASK_ID + 1))/{request.Slices}\" --threads \"${{SLURM_CPUS_PER_TASK:-1}}\""),
        "",
    ]);
}
