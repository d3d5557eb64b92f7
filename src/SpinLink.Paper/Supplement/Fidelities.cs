namespace SpinLink.Paper.Supplement;

internal static class Fidelities
{
    private const int ManySteps = 1_000_000;

    public static Reproduction Compute(Lab lab)
    {
        int[] sizes = [1, 2, 5, 10];
        var scan = new StepScan(lab, strength: 0.5, sizes, ks: [1, 2, 3, 5, 10, 20, 30, 50, 100], Observable.TmsFidelity);
        Snapshot[] limits = [.. sizes.Select(n => lab.Steady(
            Model.Master, Setups.Uniform(n, k: ManySteps) with { ExtraObservables = [Observable.TmsFidelity] }, ("nuclei", n), ("k", ManySteps)))];

        double ideal = (1 - Setups.Ratio) / (1 + Setups.Ratio);
        return new(
            new(scan.Panel(Observable.TmsFidelity)) { PanelWidth = 280, PanelHeight = 180, SharesLegend = true },
            "The fidelity $⟨Ψ|ρ|Ψ⟩$ of the steady state with the two-mode squeezed state, for $μ = 0.5/√N$ and $ν = 0.8μ$. Circles are the "
            + "master equation.",
            "the values of $N$ and $k$, and the fidelity without a square root.",
            new Claim(
                "The fidelity rises with $k$.",
                "Every curve of both models rises at every step.",
                $"from {Range(scan.Both.Select(run => run[0]).Series(Observable.TmsFidelity))} at $k = 1$, "
                + $"to {Range(scan.Both.Select(run => run[^1]).Series(Observable.TmsFidelity))} at $k = 100$",
                scan.Both.All(run => run.Series(Observable.TmsFidelity).Rises())),
            new Claim(
                "For $k → ∞$ the steady state is the squeezed state, with $Δ_{'EPR'} = (μ - ν)/(μ + ν)$ whatever the total spin.",
                "At $k = 10^6$ the master equation is within $10^{-3}$ of both, for every $N$.",
                $"fidelity {Number(limits.Series(Observable.TmsFidelity).Min(), 6)} or more; $Δ_{{'EPR'}}$ at most "
                + $"{Number(limits.Series(Observable.DeltaEpr).Max(), 5)}, against {Number(ideal, 5)}",
                limits.All(limit => limit[Observable.TmsFidelity] > 0.999 && Math.Abs(limit.DeltaEpr - ideal) < 1e-3)));
    }
}
