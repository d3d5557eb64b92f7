namespace SpinLink;

/// <summary>How a calculation may use the machine. None of this changes its result.</summary>
public sealed record RunControl
{
    /// <summary>The most threads to use; all processors by default.</summary>
    public int Threads { get; init => field = Require.InRange("threads", value, 1, 4096); } = Environment.ProcessorCount;

    /// <summary>The bytes above which a job is refused; by default three quarters of what the process may have.</summary>
    public long MemoryLimit { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3;

    /// <summary>Stops the calculation promptly.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Hears the finished share of the work, from 0 to 1, on any thread.</summary>
    public IProgress<double>? Progress { get; init; }
}
