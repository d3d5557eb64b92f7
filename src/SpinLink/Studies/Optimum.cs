namespace SpinLink.Studies;

/// <summary>The best point that an optimisation found.</summary>
/// <param name="Values">The value of each parameter.</param>
/// <param name="Reading">The result there.</param>
/// <param name="Evaluations">How many points were tried.</param>
/// <param name="Warnings">Reasons for doubt, each a sentence, such as an optimum on a bound.</param>
/// <param name="IsInterrupted">Whether the search was cancelled, so that this is only the best point so far.</param>
public sealed record Optimum(
    IReadOnlyList<double> Values, Reading Reading, int Evaluations, IReadOnlyList<string> Warnings, bool IsInterrupted);
