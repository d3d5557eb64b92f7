namespace SpinLink;

/// <summary>
/// Whether a result shows entanglement. A witness counts only if it passes its bound by more than its numerical error, or by
/// three standard errors if it was sampled. Witnesses are one-sided: one that does not pass its bound proves nothing.
/// </summary>
public sealed class Verdict
{
    private const double StandardErrors = 3;
    private const double RoundingError = 1e-10;

    private Verdict(Solution solution, IReadOnlyList<Snapshot> snapshots, IReadOnlyList<double>? cycles)
    {
        // Looking at many times gives chance as many tries, so the margin widens to keep the rate of false verdicts.
        double width = Math.Sqrt((StandardErrors * StandardErrors) + (2 * Math.Log(Math.Max(1, snapshots.Count))));
        Evidence[] best =
        [
            .. snapshots
                .SelectMany((snapshot, time) => snapshot.Values.Keys.Select(
                    name => Weigh(solution, snapshot, name, width, cycles?[time])))
                .OfType<Evidence>()
                .GroupBy(evidence => evidence.Name)
                .Select(witness => Strongest(witness, solution.TieMargin)),
        ];
        Evidence[] shown = [.. best.Where(evidence => evidence.Lead > 0)];
        Witnesses = [.. shown.Select(evidence => evidence.Name)];
        IsApproximate = solution.Model.IsApproximate;
        Summary = shown.Length > 0 ? Positive(shown, solution) + Caveat(solution, entangled: true)
            : snapshots.Any(snapshot => snapshot.IsBeyondModel)
                ? $"No verdict: the {solution.Model.Name} model counts more bosons than a dot has spin, so its witnesses prove "
                    + "nothing. Try exact or master."
            : Negative(best, solution) + Caveat(solution, entangled: false);
    }

    /// <summary>Whether any witness shows entanglement. False does not mean that the state is separable.</summary>
    public bool IsEntangled => Witnesses.Count > 0;

    /// <summary>The observables that show entanglement; in an evolution, at one time at least.</summary>
    public IReadOnlyList<string> Witnesses { get; }

    /// <summary>Whether the verdict rests on an approximate model, whose own error it does not allow for.</summary>
    public bool IsApproximate { get; }

    /// <summary>The verdict in plain sentences.</summary>
    public string Summary { get; }

    /// <summary>Judges a steady state, or an evolution at its best times.</summary>
    public static Verdict Of(Solution solution) => new(solution, solution.AllSnapshots, (solution as Evolution)?.Cycles);

    /// <summary>Judges one snapshot of a solution.</summary>
    public static Verdict Of(Solution solution, Snapshot snapshot) => new(solution, [snapshot], cycles: null);

    /// <inheritdoc/>
    public override string ToString() => Summary;

    private static Evidence? Weigh(Solution solution, Snapshot snapshot, string name, double width, double? cycle)
    {
        // A ratio of variances below 0 shows a broken model, not entanglement.
        if (Observable.WitnessBound(name) is not var (bound, side) || snapshot.Values[name] is not { } value
            || snapshot.IsBeyondModel || !double.IsFinite(value) || (bound == 1 && value < 0))
        {
            return null;
        }

        double margin = snapshot.StandardErrors is { } errors
            ? width * (errors.GetValueOrDefault(name) ?? double.PositiveInfinity)
            : 2 * solution.ErrorEstimate * Observable.ErrorScale(value);
        return new(name, value, bound, side, Math.Max(margin, RoundingError), cycle);
    }

    private static Evidence Strongest(IEnumerable<Evidence> overTime, double tie)
    {
        double most = overTime.Max(evidence => evidence.Lead);
        return overTime.FirstOrDefault(evidence => evidence.Lead >= most - tie && (evidence.Lead > 0) == (most > 0))
            ?? overTime.First();
    }

    private static string Positive(Evidence[] shown, Solution solution)
    {
        const int Listed = 4;
        int dots = solution.Scenario.Dots.Count;
        string subject = dots == 2 ? "Entangled"
            : shown.Count(evidence => char.IsAsciiDigit(evidence.Name[^1])) == dots ? "Every dot is entangled with the rest"
            : "Entangled in part";
        return $"{subject}: {string.Join("; ", shown.Take(Listed))}"
            + (shown.Length > Listed ? Invariant($"; and {shown.Length - Listed} more.") : ".");
    }

    private static string Negative(Evidence[] best, Solution solution)
    {
        if (best.FirstOrDefault(evidence => evidence.Excess > RoundingError) is { } close)
        {
            return Invariant($"Undecided: {close}, but by less than the margin for its error, {close.Margin:G2}.");
        }

        bool transposed = best.Any(evidence => evidence.Bound == 0 && evidence.Name != Observable.SingletWitness);
        bool canTranspose = solution.Model.HasDensityMatrix
            && !solution.Scenario.Solver.IsSampled;
        return "No entanglement shown: no witness passes its bound. That does not prove the state separable"
            + (best.Any(evidence => evidence.Bound == 1) ? ", since a delta of 1 or more proves nothing." : ".")
            + (canTranspose && !transposed ? " The observable log_negativity is a sharper test." : "");
    }

    private static string Caveat(Solution solution, bool entangled)
    {
        if (!solution.Model.IsApproximate)
        {
            return "";
        }

        bool isDoubtful = entangled && solution.Model.IsForLargeDots && solution.Scenario.HasSmallDot;
        return $" This verdict is approximate, as the {solution.Model.Name} model is"
            + (isDoubtful ? ": with so few nuclei it can show entanglement that is not there; check with exact or master." : ".");
    }

    private sealed record Evidence(string Name, double Value, double Bound, int Side, double Margin, double? Cycle)
    {
        /// <summary>How far the value lies on the entangled side of its bound.</summary>
        public double Excess => Side * (Value - Bound);

        /// <summary>How far that is beyond the margin; above 0 it counts.</summary>
        public double Lead => Excess - Margin;

        public override string ToString()
        {
            string value = Invariant($"{Value:G4}") == "1" ? Invariant($"{Value:G11}") : Invariant($"{Value:G4}");
            return Invariant($"{Name} = {value} {(Side < 0 ? '<' : '>')} {Bound}")
                + (Cycle is null ? "" : Invariant($" at cycle {Cycle:G6}"));
        }
    }
}
