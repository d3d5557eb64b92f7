namespace SpinLink.Paper.MainText;

internal static class Figure2b
{
    private static readonly int[] Sizes = [1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40];
    private static readonly double[] Strengths = [0.1, 0.5, 1];

    public static Reproduction Compute(Lab lab)
    {
        Snapshot[] Solve(Model model, double strength) =>
            [.. Sizes.Select(n => lab.Steady(model, Setups.Uniform(n, strength), ("nuclei", n), ("strength", strength)))];
        Snapshot[] master = Solve(Model.Master, 0.5);
        Snapshot[][] exact = [.. Strengths.Select(strength => Solve(Model.Exact, strength))];
        double limit = lab.Steady(Model.Gaussian, Setups.Uniform(1_000_000), ("nuclei", 1_000_000), ("strength", 0.5)).DeltaEpr;

        IEnumerable<Layer> Curves(string observable) =>
        [
            .. exact.Select((run, i) => new Curve(Sizes.Reals(), run.Series(observable))
            {
                Marker = Marker.Circle, Color = Palette.Kind(i), Label = $"exact, $μ√N$ = {Number(Strengths[i])}",
            }).Reverse(),
            Curve.Points(Sizes.Reals(), master.Series(observable), Marker.Square) with
            {
                IsHollow = true,
                Color = Palette.Black,
                Label = "master",
            },
        ];
        var nuclei = new Axis("nuclei in each dot, $N$") { Min = 0 };
        var figure = new Figure(
            new Panel(
                nuclei, new("polarisation"), [.. Curves(Observable.Polarization(1)), .. Curves(Observable.Polarization(2))]),
            new Panel(nuclei, Axis.Log(Symbols.Of(Observable.DeltaEpr)) with { Min = 0.2 }, [
                Rule.Horizontal(1) with { Stroke = Stroke.Dotted },
                Rule.Horizontal(limit) with { Color = Palette.Black, Label = "Holstein-Primakoff" },
                .. Curves(Observable.DeltaEpr)]));

        double[] Gaps(string observable) =>
            [.. exact.Select(run => LargestGap(run.Series(observable), master.Series(observable)))];
        double[] epr = master.Series(Observable.DeltaEpr);
        double[] excess = [.. epr.Select(value => Math.Abs((value / limit) - 1))];
        double imbalance =
            master.Max(steady => Math.Abs(steady[Observable.Polarization(1)] + steady[Observable.Polarization(2)]));
        int from25 = Array.IndexOf(Sizes, 25);
        double[] polarizationGaps = [.. Gaps(Observable.Polarization(1)).Zip(Gaps(Observable.Polarization(2)), Math.Max)];
        return new(
            figure with { Columns = 2, SharesLegend = true },
            "The steady state of two equal, uniform, fully polarised dots of spin-1/2 nuclei, for $ν = 0.8μ$. "
            + "Dot 1 points up and dot 2 down.",
            "$k = 1$, the three values of $μ$, and the range of $N$.",
            new Claim(
                "Holstein-Primakoff agrees well with the master equation from about $N = 25$.",
                "They differ by under 10\u00A0% for every $N ≥ 25$.",
                $"{Number(epr[from25])} against {Number(limit)} at $N = 25$, a gap of {Percent(excess[from25])}; "
                + $"{Percent(excess[^1])} at $N = 40$",
                excess[from25..].All(share => share < 0.1)),
            new Claim(
                "$Δ_{'EPR'}$ falls monotonically with $N$.",
                "Each point of the master equation lies below the one before.",
                $"from {Number(epr[0])} at $N = 1$ to {Number(epr[^1])} at $N = 40$",
                epr.Falls()),
            new Claim(
                "Identical dots end with opposite polarisations.",
                "In the master equation they add up to under $10^{-4}$.",
                $"at most {Number(imbalance, 1)}",
                imbalance < 1e-4),
            new Claim(
                "The exact and second-order polarisations show no visible difference.",
                "They differ by under 0.01 for every $N$ at $μ√N = 0.5$, the paper's usual value; its caption gives none.",
                $"largest gaps {Listed(polarizationGaps)} for $μ√N$ = {Listed(Strengths)}",
                polarizationGaps[1] < 0.01),
            new Claim(
                "The two differ in $Δ_{'EPR'}$, and less so for shorter dwells.",
                "The largest gap grows with $μ$.",
                $"{Listed(Gaps(Observable.DeltaEpr))} for $μ√N$ = {Listed(Strengths)}",
                Gaps(Observable.DeltaEpr).Rises()));
    }
}
