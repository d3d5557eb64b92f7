namespace SpinLink;

/// <summary>An evolution was cancelled; what it had computed is kept.</summary>
public sealed class EvolutionCanceledException : OperationCanceledException
{
    internal EvolutionCanceledException(Evolution partial, CancellationToken token)
        : base(partial.StopReason, token) => Partial = partial;

    /// <summary>The cycles that were finished.</summary>
    public Evolution Partial { get; }
}
