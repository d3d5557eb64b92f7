using MathNet.Numerics;

namespace SpinLink.Paper.MainText;

internal static class Figure4b
{
    public static Reproduction Compute(Lab lab)
    {
        IReadOnlyList<double> spreads = Setups.Spreads;
        (double[] closeness, double[] times) = (new double[spreads.Count], new double[spreads.Count]);
        foreach ((int i, double spread) in spreads.Index())
        {
            Scenario scenario = Setups.Lattice(spread);
            IReadOnlyList<Shell> shells = scenario.Dots[0].Shells;
            double smallest = shells.Zip(shells.Skip(1), (a, b) => a.Coupling - b.Coupling).Min();
            TimeScales scales = TimeScales.Search(Model.Moments, scenario, control: lab.Control);
            lab.Account(scales.Evolution);
            (closeness[i], times[i]) = (1 / (smallest * smallest), scales.StabilizationCycles ?? double.NaN);
            lab.Record(("spread", spread), ("smallest_difference", smallest), ("stabilization_cycles", times[i]));
        }

        // The paper leaves the very uneven dots out of this law.
        int[] mild = [.. Enumerable.Range(0, spreads.Count).Where(i => spreads[i] >= 5)];
        double exponent = Fit.Line([.. mild.Select(i => Math.Log(closeness[i]))], [.. mild.Select(i => Math.Log(times[i]))]).B;
        double slope = Math.Exp(mild.Average(i => Math.Log(times[i] / closeness[i])));
        double[] ends = [closeness.Min(), closeness.Max()];
        var panel = new Panel(Axis.Log("min$|g_{i1} - g_{j1}|^{-2}$"), Axis.Log("$T_{'stab'}$ (cycles)"), [
            new Curve(ends, [slope * ends[0], slope * ends[1]])
            {
                Color = Palette.Gray,
                Stroke = Stroke.Dashed,
                Label = "proportional",
            },
            .. spreads.Select((spread, i) =>
                Curve.Points([closeness[i]], [times[i]]) with
                {
                    Color = Palette.Ordered(i, spreads.Count),
                    Label = $"$c$ = {Number(spread)}",
                })]);
        return new(
            new(panel) { PanelHeight = 185 },
            "The cycle from which the generalised polarisation of dot 1 stays within a thousandth of its steady value, "
            + "against the smallest "
            + "difference of that dot's couplings. " + Setups.LatticeCaption,
            "the spreads of figure 4a, and logarithmic axes. The paper leaves out the most uneven dots, "
            + "so the fit takes $c ≥ 5$.",
            new Claim(
                "The stabilisation time goes as the inverse square of the smallest coupling difference.",
                "A fitted power lies within 10\u00A0% of −2.",
                $"power {Number(-2 * exponent)}",
                Math.Abs(exponent - 1) < 0.1));
    }
}
