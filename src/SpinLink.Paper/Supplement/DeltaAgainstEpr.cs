namespace SpinLink.Paper.Supplement;

internal static class DeltaAgainstEpr
{
    public static Reproduction Compute(Lab lab)
    {
        (string plain, string weighted) = (Observable.Polarization(1), Observable.GeneralizedPolarization(1));
        var family = new LatticeFamily(lab);
        var figure = new Figure(
            family.Panel(weighted), family.Panel(plain), family.Panel(Observable.VarianceA), family.Panel(Observable.VarianceJ),
            family.Panel(Observable.Delta, Rule.Horizontal(1)), family.Panel(Observable.DeltaEpr, Rule.Horizontal(1)));

        double[] Detected(string witness) => [.. Setups.Spreads.Where((_, i) => family.Steadies[i][witness] < 1)];

        // The ends of the evolutions, because the direct steady state builds on what these claims say.
        Snapshot[] last = [.. family.Evolutions.Select(evolution => evolution.Snapshots[^1])];
        (double[] ends, double[] weightedEnds) = (last.Series(plain), last.Series(weighted));
        Scenario uneven = family.Evolutions[0].Scenario;
        double formula = uneven.Dots[0].Shells.Sum(shell =>
            shell.Count * ShellPolarization(uneven.Rates(), shell.Count)) / uneven.Dots[0].Nuclei;
        double Settles(string observable) => family.Evolutions[0].Cycles
            .Where((_, i) =>
                Math.Abs((family.Evolutions[0].Snapshots[i][observable] / family.Steadies[0][observable]) - 1) > 0.01).Max();
        return new(
            figure with { Columns = 2, PanelHeight = 140, SharesLegend = true },
            Setups.LatticeCaption + " The left column builds up to $Δ$, and the right one to $Δ_{'EPR'}$.",
            "the spreads of figure 4a.",
            new Claim(
                "The steady $⟨J^z_1⟩$ is the same whatever the couplings, but the steady $⟨A^{(z,2)}_1⟩$ is not.",
                "Over the spreads the first varies by under $10^{-4}$, and the second by more.",
                $"by {Number(ends.Max() - ends.Min(), 1)} and {Number(weightedEnds.Max() - weightedEnds.Min(), 2)}",
                ends.Max() - ends.Min() < 1e-4 && weightedEnds.Max() - weightedEnds.Min() > 1e-4),
            new Claim(
                "Each shell's steady polarisation solves the supplement's quadratic equation.",
                "Its roots, summed over the shells, give the polarisation at cycle $10^9$ to $10^{-4}$.",
                $"{Number(formula, 5)} against {Number(ends[0], 5)}",
                Math.Abs(formula - ends[0]) < 1e-4),
            new Claim(
                "For uneven couplings $⟨A^{(z,2)}_1⟩$ settles sooner than $⟨J^z_1⟩$.",
                "For $c = 2$, it comes within 1\u00A0% of its steady value first.",
                $"after cycle {Number(Settles(weighted), 2)}, against {Number(Settles(plain), 2)}",
                Settles(weighted) < Settles(plain)),
            new Claim(
                "$Δ$ detects more of the steady states as entangled than $Δ_{'EPR'}$.",
                "It is below 1 for more of the spreads.",
                $"$Δ$ for $c$ = {Listed(Detected(Observable.Delta))}; $Δ_{{'EPR'}}$ for {Listed(Detected(Observable.DeltaEpr))}",
                Detected(Observable.Delta).Length > Detected(Observable.DeltaEpr).Length));
    }

    /// <summary>The steady polarisation of a shell of dot 1 by the supplement's equation, as printed.</summary>
    private static double ShellPolarization(CycleRates rates, int n)
    {
        (double kappa, double eta) = (rates.Kappa, rates.Diffusion(0, 0));
        double a = 4 * kappa * (n - 2) * ((kappa * (n - 1)) - eta);
        double b = (2 * kappa * kappa * ((2 * n) - 3)) + (6 * eta * eta);
        double c = (kappa * kappa) - (eta * eta);
        double y = -2 * c / (b + Math.Sqrt((b * b) - (4 * a * c)));
        return kappa / eta * ((2 * (n - 1) * y) + 1);
    }
}
