namespace SpinLink.Models.Moments;

/// <summary>Closed equations for the moments of one and two nuclei. Every answer is computed twice, and the two give its error.</summary>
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
                + Invariant($"{binning.Horizon:G2} cycles. Try evolve, or raise solver.shells to the number of distinct couplings."));
        }

        double unknowns = binning.Layout.Length, shells = binning.Layout.Shells.Length;
        return new(this, null, unknowns, 2 * 200 * unknowns, 1e-3 + (6e-5 * unknowns) + (6e-8 * shells * shells * shells));
    }

    private protected override SteadySolution SteadyStateCore(Scenario scenario, RunControl control)
    {
        var binning = new ShellBinning(scenario);
        double tolerance = Math.Max(scenario.Solver.Tolerance / 1000, TightestStepTolerance);
        MomentRun Settle(ShellBinning shells, IProgress<double>? progress)
        {
            var run = new MomentRun(scenario, shells.Layout, RoughStepTolerance, control.Cancellation);
            run.Settle(shells.SlowestCycles, tolerance, progress);
            return run.Breakdown is null ? run : throw new UnsolvableException(MomentDoubts.Breakdown(scenario, run, isSteady: true));
        }

        MomentRun main = Settle(binning, control.Progress);
        double error = main.Residual + (binning.IsBinned ? Difference(scenario, main, Settle(binning.ForComparison(), null)) : 0);
        return new(scenario, this, Method(scenario, binning, "Newton's method"), error, Snapshots(scenario, main)[0])
        {
            Warnings = MomentDoubts.Of(scenario, binning, main, error, double.PositiveInfinity),
            Details = Details(binning, main),
        };
    }

    private protected override Evolution EvolveCore(Scenario scenario, RunControl control)
    {
        var binning = new ShellBinning(scenario);
        IReadOnlyList<double> cycles = scenario.Time!.Cycles;
        double tolerance = Math.Max(scenario.Solver.Tolerance / 300, binning.IsBinned ? RoughStepTolerance : TightestStepTolerance);
        var main = new MomentRun(scenario, binning.Layout, tolerance, control.Cancellation);
        var check = new MomentRun(scenario, binning.ForComparison().Layout, 6 * tolerance, control.Cancellation);
        Parallel.Invoke(
            new ParallelOptions { MaxDegreeOfParallelism = control.Threads },
            () => main.Evolve(cycles, control.Progress),
            () => check.Evolve(cycles, null));

        double error = Math.Max(tolerance, Difference(scenario, main, check));
        return new(scenario, this, Method(scenario, binning, "backward differentiation formulas"), error, Snapshots(scenario, main))
        {
            Warnings = main.Results.Count > 0 ? MomentDoubts.Of(scenario, binning, main, error, cycles[main.Results.Count - 1]) : [],
            Details = Details(binning, main),
            StopReason = main.Results.Count == cycles.Count ? null
                : main.Breakdown is null ? "The run was cancelled."
                : MomentDoubts.Breakdown(scenario, main, isSteady: false),
        };
    }

    private static string Method(Scenario scenario, ShellBinning binning, string solver) =>
        $"{scenario.Solver.Closure} closure on {string.Join(" + ", binning.Counts)} {(binning.IsBinned ? "bins" : "shells")}, {solver}"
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

    private static Snapshot[] Snapshots(Scenario scenario, MomentRun run) => [.. run.Results.Select(moments =>
    {
        OrderedDictionary<string, double?> values = moments.ToObservables(scenario.Dots);
        foreach (string name in scenario.ExtraObservables)
        {
            values[name] = null;
        }

        return new Snapshot(values);
    })];

    private static double Difference(Scenario scenario, MomentRun first, MomentRun second) => first.Results
        .Zip(second.Results, (a, b) => a.ToObservables(scenario.Dots).Values.Zip(
            b.ToObservables(scenario.Dots).Values, (x, y) => Math.Abs((x - y) ?? 0) / Math.Max(1, Math.Abs(x ?? 0))).Max())
        .DefaultIfEmpty(0)
        .Max();
}
