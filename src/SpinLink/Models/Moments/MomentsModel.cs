namespace SpinLink.Models.Moments;

/// <summary>
/// Closed equations for the moments of one and two nuclei. Every answer is computed twice, and the two give its error.
/// </summary>
internal sealed class MomentsModel() : Model("moments", isApproximate: true)
{
    private const double TightestStepTolerance = 1e-12;

    // Binning costs more accuracy than this, and a steady state needs only a rough path.
    private const double RoughStepTolerance = 1e-7;

    private protected override Assessment AssessCore(Scenario scenario, Question question)
    {
        string? refusal = scenario.Dots.Count > 2
            ? "it describes two dots only. Try solver.model = \"gaussian\"."
            : SecondOrderRefusal.Of(scenario) ?? InitialMixtures.Refusal(scenario);
        if (refusal is not null)
        {
            return Assessment.Refuse(this, refusal);
        }

        var binning = new ShellBinning(scenario);
        if (question == Question.SteadyState && !binning.HoldsForEver)
        {
            return Assessment.Refuse(
                this,
                "the steady state depends on which couplings are exactly equal, and binning them holds only for well under "
                + Invariant($"{binning.Horizon:G2} cycles. Try evolve, or raise solver.shells to the number of distinct ")
                + "couplings.");
        }

        double unknowns = binning.Layout.Length, shells = binning.Layout.Shells.Length;
        return new(this, null, unknowns, 2 * 200 * unknowns, 1e-3 + (6e-5 * unknowns) + (6e-8 * shells * shells * shells));
    }

    private protected override SteadySolution SteadyStateCore(Scenario scenario, RunControl control)
    {
        var binning = new ShellBinning(scenario);
        double tolerance = Math.Clamp(scenario.Solver.Tolerance / 1000, TightestStepTolerance, RoughStepTolerance);
        MomentRun Settle(ShellBinning shells, IProgress<double>? progress)
        {
            var run = new MomentRun(scenario, shells.Layout, RoughStepTolerance, control.Cancellation);
            run.Settle(shells.SlowestCycles, tolerance, progress);
            return run.Breakdown is null
                ? run
                : throw new UnsolvableException(MomentDoubts.Breakdown(scenario, run, isSteady: true));
        }

        MomentRun main = Settle(binning, control.Progress);
        double error =
            main.Residual + (binning.IsBinned ? Difference(scenario, main, Settle(binning.ForComparison(), null), tolerance) : 0);
        var observables = new Snapshot(Observables(scenario, main.Results[0], tolerance));
        return new(scenario, this, Method(scenario, binning, "Newton's method"), error, observables)
        {
            Warnings = MomentDoubts.Of(scenario, binning, main, error, double.PositiveInfinity),
            Details = Details(binning, main),
        };
    }

    private protected override Evolution EvolveCore(Scenario scenario, RunControl control)
    {
        var binning = new ShellBinning(scenario);
        IReadOnlyList<double> cycles = scenario.Time!.Cycles;
        double tolerance = binning.IsBinned
            ? RoughStepTolerance
            : Math.Clamp(scenario.Solver.Tolerance / 300, TightestStepTolerance, RoughStepTolerance);
        var main = new MomentRun(scenario, binning.Layout, tolerance, control.Cancellation);
        var check = new MomentRun(scenario, binning.ForComparison().Layout, 6 * tolerance, control.Cancellation);
        Parallel.Invoke(
            new ParallelOptions { MaxDegreeOfParallelism = control.Threads },
            () => main.Evolve(cycles, control.Progress),
            () => check.Evolve(cycles, null));

        double error = Math.Max(tolerance, Difference(scenario, main, check, tolerance));
        Snapshot[] snapshots = [.. main.Results.Select(moments => new Snapshot(Observables(scenario, moments, tolerance)))];
        return new(scenario, this, Method(scenario, binning, "backward differentiation formulas"), error, snapshots)
        {
            Warnings = main.Results.Count > 0
                ? MomentDoubts.Of(scenario, binning, main, error, cycles[main.Results.Count - 1])
                : [],
            Details = Details(binning, main),
            StopReason = main.Results.Count == cycles.Count ? null
                : main.Breakdown is null ? "The run was cancelled."
                : MomentDoubts.Breakdown(scenario, main, isSteady: false),
        };
    }

    private static string Method(Scenario scenario, ShellBinning binning, string solver) =>
        $"{scenario.Solver.Closure} closure on {string.Join(" + ", binning.Counts)} "
        + $"{(binning.IsBinned ? "bins" : "shells")}, {solver}"
        + (binning.HoldsForEver ? "" : Invariant($"; the binning holds for well under {binning.Horizon:G2} cycles"));

    private static Dictionary<string, double> Details(ShellBinning binning, MomentRun run)
    {
        Dictionary<string, double> details = new() { ["unknowns"] = binning.Layout.Length, ["steps"] = run.Steps };
        if (binning.IsBinned && double.IsFinite(binning.Horizon))
        {
            details["binning_horizon"] = binning.Horizon;
        }

        if (run.Breakdown is { } breakdown)
        {
            details["breakdown_cycle"] = breakdown.Cycle;
        }

        return details;
    }

    /// <summary>The observables, less a witness whose denominator is lost in the error of the integration.</summary>
    private static OrderedDictionary<string, double?> Observables(Scenario scenario, CollectiveMoments moments, double noise)
    {
        OrderedDictionary<string, double?> values = moments.ToObservables(scenario.Dots);
        bool IsLost(Func<int, string> polarization) =>
            Math.Abs(values[polarization(1)]!.Value) + Math.Abs(values[polarization(2)]!.Value) < 1000 * noise;
        values[Observable.Delta] = IsLost(Observable.GeneralizedPolarization) ? null : values[Observable.Delta];
        values[Observable.DeltaEpr] = IsLost(Observable.Polarization) ? null : values[Observable.DeltaEpr];
        foreach (string name in scenario.ExtraObservables)
        {
            values[name] = null;
        }

        return values;
    }

    private static double Difference(Scenario scenario, MomentRun first, MomentRun second, double noise) => first.Results
        .Zip(second.Results, (a, b) => Observables(scenario, a, noise).Values.Zip(
            Observables(scenario, b, noise).Values, (x, y) => Math.Abs((x - y) ?? 0) / Observable.ErrorScale(x)).Max())
        .DefaultIfEmpty(0)
        .Max();
}
