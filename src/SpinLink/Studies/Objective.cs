namespace SpinLink.Studies;

/// <summary>What an optimisation improves.</summary>
/// <param name="Observable">
/// A name from <see cref="SpinLink.Observable"/>. One that is on request must be in the scenario too.
/// </param>
/// <param name="Maximize">Whether more is better.</param>
public sealed record Objective(string Observable = Observable.Delta, bool Maximize = false)
{
    /// <summary>The value, signed so that less is better; null where it does not exist.</summary>
    internal double? Cost(Snapshot snapshot) => snapshot.Values.TryGetValue(Observable, out double? value)
        ? (value is { } number && double.IsFinite(number) ? (Maximize ? -number : number) : null)
        : throw new UnsolvableException(
            $"The result has no observable \"{Observable}\"; choose from {string.Join(", ", snapshot.Values.Keys)}.");
}
