namespace SpinLink.Paper.Supplement;

internal static class SpinDistributions
{
    private const double Spin = 15;

    public static Reproduction Compute(Lab lab)
    {
        (double[] Spins, double[] Weights) Distribution(InitialState start)
        {
            var weights = SpinDistribution.Of(Setups.Uniform(40) with { Initial = start });
            foreach ((double spin, double weight) in weights)
            {
                lab.Record(("initial", start.Name), ("total_spin", spin), ("probability", weight));
            }

            return ([.. weights.Select(entry => entry.TotalSpin)], [.. weights.Select(entry => entry.Probability)]);
        }

        var mixture = Distribution(new MixtureState(Spin));
        var normal = Distribution(new GaussianSpinState(Spin, Variance: 3));
        var panel = new Panel(
            new("total spin $J$") { Min = 8.5, Max = 20.5 },
            new("probability $p(J)$") { Min = 0 },
            Bars.Upright([.. mixture.Spins.Select(spin => spin - 0.2)], mixture.Weights, 0.38) with
            {
                Label = "equal-weight mixture",
            },
            Bars.Upright([.. normal.Spins.Select(spin => spin + 0.2)], normal.Weights, 0.38) with { Label = "Gaussian" });
        return new(
            new(panel) { SharesLegend = true },
            "The two distributions of figure 2c, for 40 spin-1/2 nuclei. The Gaussian has variance 3.",
            "15 as both the least and the mean total spin.",
            new Claim(
                "The equal-weight mixture is peaked at its least total spin, and decays above it.",
                "Each weight is below the one before.",
                Listed(mixture.Weights.Take(4)) + ", …",
                mixture.Weights.Falls()));
    }
}
