namespace SpinLink.Paper.MainText;

internal static class Figure3
{
    public static Reproduction Compute(Lab lab)
    {
        static Scenario Setup(Dot first, Dot second) => Setups.Standard(first, second, strength: 0.1, k: 5) with
        {
            Time = TimeGrid.Log(10, 1e9, 97),
            ExtraObservables = [Observable.PptMinEigenvalue],
        };
        Scenario scenario = Setup(Dot.FromCouplings([0.714, 0.7]), Dot.FromCouplings([0.725, 0.689]));
        Evolution even = lab.Evolve(Model.Exact, Setup(Dot.Uniform(2), Dot.Uniform(2)), ("couplings", "uniform"));
        Evolution uneven = lab.Evolve(Model.Exact, scenario, ("couplings", "uneven"));
        Snapshot steady = lab.Steady(Model.Exact, scenario, ("couplings", "uneven"));

        Layer[] Curves(string observable) =>
        [
            even.Curve(observable) with { Color = Palette.Kind(0), Label = "uniform" },
            uneven.Curve(observable) with { Color = Palette.Kind(1), Stroke = Stroke.Dashed, Label = "slightly uneven" },
        ];
        Axis cycles = Axis.Log("cycles");
        var figure = new Figure(
            new Panel(
                cycles,
                new("$2⟨A^{(z,2)}_j⟩$"),
                [.. Curves(Observable.GeneralizedPolarization(1)), .. Curves(Observable.GeneralizedPolarization(2))]),
            new Panel(cycles, new(Symbols.Of(Observable.Delta)), [Rule.Horizontal(1), .. Curves(Observable.Delta)]),
            new Panel(
                cycles,
                new(Symbols.Of(Observable.PptMinEigenvalue)),
                [Rule.Horizontal(0), .. Curves(Observable.PptMinEigenvalue)]));

        double entangling = scenario.EntanglingCycles();
        double earlyGap = LargestGap(
            even.Series(Observable.Delta).Take(even.Cycles.Count(cycle => cycle <= entangling)), uneven.Series(Observable.Delta));
        return new(
            figure with { Columns = 3, PanelWidth = 172, PanelHeight = 150, SharesLegend = true },
            "The exact dynamics of 2 + 2 nuclei from the polarised state, for $μ = 0.1/√2$, $ν = 0.8μ$ and $k = 5$. "
            + "The uneven couplings are 0.714 and 0.7 in dot 1, and 0.725 and 0.689 in dot 2.",
            "the range of cycles. The couplings are taken as printed, and scaled to the right norm.",
            new Claim(
                "With uneven couplings $Δ$ fails to show entanglement.",
                "The steady $Δ$ is above 1.",
                $"$Δ$ = {Number(steady.Delta)}",
                steady.Delta > 1),
            new Claim(
                "That steady state is entangled all the same.",
                "Its partial transpose has an eigenvalue below $-10^{-3}$.",
                $"lowest eigenvalue {Number(steady[Observable.PptMinEigenvalue])}",
                steady[Observable.PptMinEigenvalue] < -1e-3),
            new Claim(
                "The small difference in the couplings matters only at long times.",
                "Up to $1/(2κ)$ cycles, $Δ$ differs by under 0.01.",
                $"by {Number(earlyGap, 2)} up to cycle {Number(entangling)}",
                earlyGap < 0.01));
    }
}
