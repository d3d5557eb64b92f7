namespace SpinLink.Paper.Supplement;

internal static class SmallK
{
    public static Reproduction Compute(Lab lab)
    {
        int[] sizes = [1, 2, 3, 5, 10];
        int[] ks = [1, 2, 3, 4, 5, 7, 10, 14, 20];
        var scan = new StepScan(
            lab,
            strength: 0.1,
            sizes,
            ks,
            n => n == 1 ? [Observable.PptMinEigenvalue, Observable.SingletWitness] : [Observable.PptMinEigenvalue]);
        var figure = new Figure(
            scan.Panel(Observable.DeltaEpr, Rule.Horizontal(1)),
            scan.Panel(Observable.PptMinEigenvalue, Rule.Horizontal(0)),
            scan.Panel(Observable.SingletWitness, Rule.Horizontal(0)));

        double[] eigenvalues = scan.Both.SelectMany(run => run).Series(Observable.PptMinEigenvalue);
        double[] missed = sizes.Where((_, i) => scan.Master[i][0].DeltaEpr > 1).Reals();
        double[] witness = scan.Exact[0].Series(Observable.SingletWitness);
        return new(
            figure with { Columns = 3, PanelWidth = 172, PanelHeight = 165, SharesLegend = true, IsLettered = true },
            "Three witnesses in the steady state of uniform dots, for $μ = 0.1/√N$ and $ν = 0.8μ$. The singlet "
            + "witness exists for $N = 1$ alone.",
            "the values of $N$ and $k$.",
            new Claim(
                "Below $N = 10$, $Δ_{'EPR'}$ can miss the entanglement if $k$ is small.",
                "At $k = 1$ it is above 1 for some $N < 10$.",
                $"above 1 for $N$ = {Listed(missed)}",
                missed.Any(n => n < 10)),
            new Claim(
                "A larger $k$ brings $Δ_{'EPR'}$ towards its ideal value.",
                "Every curve of both models falls at every step.",
                $"{Range(scan.Both.Select(run => run[^1].DeltaEpr))} at $k = 20$; the ideal is 1/9",
                scan.Both.All(run => run.Series(Observable.DeltaEpr).Falls())),
            new Claim(
                "The partial transpose is negative for all $k$ and $N$.",
                "Its lowest eigenvalue is below $-10^{-3}$ at every point, in both models.",
                Range(eigenvalues),
                eigenvalues.All(eigenvalue => eigenvalue < -1e-3)),
            new Claim(
                "The singlet witness detects the entanglement of two single nuclei.",
                "The exact $⟨W⟩$ is negative at every $k$.",
                $"{Number(witness[0])} at $k = 1$; {Number(witness[^1])} at $k = 20$",
                witness.All(value => value < 0)));
    }
}
