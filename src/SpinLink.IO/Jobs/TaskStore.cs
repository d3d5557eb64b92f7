using System.Diagnostics;
using System.Text.Json;

namespace SpinLink.IO.Jobs;

/// <summary>
/// The finished tasks of a job, one JSON line each. Every process appends to a file of its own, so slices need no locks, even on
/// a network file system. A line that a kill tore is ignored, and its task runs again. Memory holds only where each line is.
/// </summary>
internal sealed class TaskStore : IDisposable
{
    public const string Pattern = "tasks-*.jsonl";

    // Quick tasks are written in groups, so a kill loses at most this much finished work.
    private static readonly TimeSpan WriteInterval = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private readonly string folder;
    private readonly List<string> files = [];
    private readonly Dictionary<int, FileStream> readers = [];
    private readonly (long Offset, int Length, int File)[] places;
    private readonly Dictionary<string, (int Task, int Position, bool IsText)> cells = [];
    private FileStream? writer;
    private long written = Stopwatch.GetTimestamp();
    private long synced = Stopwatch.GetTimestamp();

    /// <summary>Reads what is in a folder.</summary>
    public TaskStore(string folder, int tasks)
    {
        this.folder = folder;
        places = new (long, int, int)[tasks];
        string[] stored = Directory.Exists(folder) ? Directory.GetFiles(folder, Pattern) : [];
        foreach (string file in stored.Order(StringComparer.Ordinal))
        {
            files.Add(file);
            Scan(files.Count - 1);
        }
    }

    /// <summary>The number of finished tasks.</summary>
    public int Count { get; private set; }

    /// <summary>How many of them have a status other than ok.</summary>
    public int Failures { get; private set; }

    /// <summary>The finished tasks, rising.</summary>
    public IEnumerable<int> Tasks => Enumerable.Range(0, places.Length).Where(Has);

    /// <summary>Every cell that a task has, in an order that does not depend on which task finished first.</summary>
    public IEnumerable<(string Name, bool IsText)> Cells => cells
        .OrderBy(cell => (cell.Value.IsText, cell.Value.Task, cell.Value.Position))
        .Select(cell => (cell.Key, cell.Value.IsText));

    /// <summary>Reads a finished task's result.</summary>
    public TaskResult this[int task]
    {
        get
        {
            lock (gate)
            {
                writer?.Flush();
                (long offset, int length, int file) = places[task];
                byte[] line = new byte[length];
                FileStream reader = Reader(file);
                reader.Position = offset;
                reader.ReadExactly(line);
                return TaskResult.Parse(line).Result;
            }
        }
    }

    public bool Has(int task) => places[task].Length > 0;

    /// <summary>Stores a result. Any thread may call this.</summary>
    public void Add(int task, TaskResult result)
    {
        byte[] line = result.ToLine(task);
        lock (gate)
        {
            if (writer is null)
            {
                files.Add(Path.Combine(folder, Pattern.Replace("*", Guid.NewGuid().ToString("N"))));
                writer = new(files[^1], FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, bufferSize: 1 << 16);
            }

            long offset = writer.Position;
            writer.Write(line);
            if (Stopwatch.GetElapsedTime(written) > WriteInterval)
            {
                bool sync = Stopwatch.GetElapsedTime(synced) > SyncInterval;
                writer.Flush(flushToDisk: sync);
                written = Stopwatch.GetTimestamp();
                synced = sync ? written : synced;
            }

            Index(task, result, (offset, line.Length, files.Count - 1));
        }
    }

    public void Dispose()
    {
        foreach (FileStream reader in readers.Values)
        {
            reader.Dispose();
        }

        readers.Clear();
        writer?.Dispose();
        writer = null;
    }

    private FileStream Reader(int file)
    {
        const int MostOpenFiles = 200;
        if (!readers.TryGetValue(file, out FileStream? reader))
        {
            if (readers.Count == MostOpenFiles && readers.Remove(readers.Keys.First(), out FileStream? oldest))
            {
                oldest.Dispose();
            }

            readers[file] = reader = new(files[file], FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 1 << 14);
        }

        return reader;
    }

    private void Scan(int file)
    {
        FileStream reader = Reader(file);
        byte[] buffer = new byte[1 << 16];
        long offset = 0;
        for (int held = 0, count; (count = reader.Read(buffer.AsSpan(held))) > 0;)
        {
            Span<byte> rest = buffer.AsSpan(0, held + count);
            for (int length; (length = rest.IndexOf((byte)'\n') + 1) > 0; offset += length, rest = rest[length..])
            {
                try
                {
                    (int task, TaskResult result) = TaskResult.Parse(rest[..length]);
                    Index(task, result, (offset, length, file));
                }
                catch (JsonException)
                {
                    // The task counts as not done.
                }
            }

            rest.CopyTo(buffer);
            held = rest.Length;
            Array.Resize(ref buffer, held == buffer.Length ? 2 * held : buffer.Length);
        }
    }

    private void Index(int task, TaskResult result, (long Offset, int Length, int File) place)
    {
        if (task < 0 || task >= places.Length || Has(task))
        {
            return;
        }

        places[task] = place;
        Count++;
        Failures += result.Status == TaskResult.Ok ? 0 : 1;
        foreach ((int position, (string name, object? value)) in result.Cells.Index())
        {
            if (!cells.TryGetValue(name, out (int Task, int Position, bool IsText) first) || task < first.Task)
            {
                cells[name] = (task, position, value is string);
            }
        }
    }
}
