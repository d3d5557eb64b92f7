namespace SpinLink.IO.Jobs;

/// <summary>The folder that holds a job: its definition, its finished tasks, and what Slurm needs and leaves.</summary>
internal sealed class JobFolder(string path)
{
    private const string Definition = "job.json";

    /// <summary>The folder as the user named it.</summary>
    public string Name => path;

    public string FullPath { get; } = string.IsNullOrWhiteSpace(path)
        ? throw new InvalidScenarioException("job", "give the name of a folder")
        : Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    public string SlurmSettings => Path.Combine(FullPath, "slurm.json");

    public string SlurmScript => Path.Combine(FullPath, "slurm.sh");

    public string Logs => Path.Combine(FullPath, "logs");

    public bool HasJob => File.Exists(DefinitionFile);

    private string DefinitionFile => Path.Combine(path, Definition);

    public JobDefinition Load() => HasJob
        ? StoredJson.Load(DefinitionFile, JobDefinition.Read)
        : throw TextFile.Error(path, 0, $"this is no job folder, since it has no {Definition}");

    /// <summary>Refuses a folder that holds another job, or anything else.</summary>
    public void Check(JobDefinition job)
    {
        // Slices that start together race to create the folder, so its definition is looked for last.
        bool isUsed = File.Exists(path) || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path)
            .Any(entry => !Path.GetFileName(entry).StartsWith(AtomicFile.TemporaryPrefix, StringComparison.Ordinal)));
        if (isUsed && !HasJob)
        {
            throw TextFile.Error(path, 0, "this is neither a job nor an empty folder; give --job another name");
        }

        if (isUsed && Load().Difference(job) is { } difference)
        {
            throw TextFile.Error(
                path, 0,
                $"it holds a different job: {difference}. Undo that to resume, give another name, or add --restart");
        }
    }

    /// <summary>Makes the folder hold this job, and keeps the tasks that it has finished.</summary>
    public void Open(JobDefinition job)
    {
        Check(job);
        if (!HasJob)
        {
            StoredJson.Save(DefinitionFile, job.Write);
        }
    }

    /// <summary>Deletes the job's own files, and the folder if that empties it.</summary>
    public void Delete()
    {
        if (!HasJob)
        {
            return;
        }

        string[] logs = Directory.Exists(Logs) ? Directory.GetFiles(Logs, "slurm-*.out") : [];
        string[] files = [.. Directory.GetFiles(path, TaskStore.Pattern), .. logs, SlurmScript, SlurmSettings, DefinitionFile];
        foreach (string file in files)
        {
            File.Delete(file);
        }

        string[] folders = [Logs, FullPath];
        foreach (string folder in folders.Where(IsEmpty))
        {
            Directory.Delete(folder);
        }
    }

    private static bool IsEmpty(string folder) => Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any();
}
