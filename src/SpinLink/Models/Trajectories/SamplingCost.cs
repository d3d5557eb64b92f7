namespace SpinLink.Models.Trajectories;

/// <summary>What one trajectory will cost, from operation counts.</summary>
/// <param name="Level">The highest level that it is expected to need.</param>
/// <param name="Unknowns">The real numbers in its state.</param>
/// <param name="Bytes">The memory of one thread.</param>
/// <param name="Jumps">Its number of jumps.</param>
/// <param name="Seconds">Its time on one core.</param>
internal sealed record SamplingCost(double Level, double Unknowns, double Bytes, double Jumps, double Seconds)
{
    /// <summary>A thread frees its tables and propagators when they pass this size.</summary>
    public const long CacheBytes = 160_000_000;

    private const int ScratchStates = 10;
    private const double ProductsPerStride = 18;

    public static string TooManyLevels { get; } =
        Invariant($"A trajectory would hold more than {SamplingMethod.MaxLevel} excitations in a dot, since the dots do not stay ")
        + "near their polarised states. Try fewer cycles, a ratio further below 1, or solver.model = \"moments\".";

    public static SamplingCost Of(SamplingPlan plan)
    {
        Scenario scenario = plan.Scenario;
        CycleRates rates = scenario.Rates();
        double cycles = plan.Schedule.Cycles[^1];
        (double Mean, double Highest)[] levels = [ExpectedLevels(plan, rates, 0), ExpectedLevels(plan, rates, 1)];
        double level = levels.Max(dot => dot.Highest);
        double[][] counts = [.. plan.Draws.Select(draw => SpinSpace.CountStates(draw.LargestSpins, (int)Math.Min(level, SamplingMethod.MaxLevel)))];

        // Cauchy-Schwarz bounds the largest sector.
        int lanes = plan.Method.IsListed ? 1 : 16;
        double unknowns = (plan.IsComplex ? 2 : 1) * Math.Min(
            1e100, Math.Sqrt(counts[0].Sum(d => d * d)) * Math.Sqrt(counts[1].Sum(d => Math.Pow(lanes * Math.Ceiling(d / lanes), 2))));
        double stateBytes = unknowns * (plan.Method.IsSinglePrecision ? sizeof(float) : sizeof(double));
        double tables = plan.Draws.Select((draw, dot) => Math.Min(1e100, counts[dot].Sum()) * (200 + (40 * draw.LargestSpins.Length))).Sum();
        double bytes = ((SamplingMethod.KrylovVectors + ScratchStates) * stateBytes) + tables + Math.Min(CacheBytes, 5000 * unknowns * unknowns);

        double jumpRate = Enumerable.Range(0, 2).Sum(
            dot => (0.4 * rates.Diffusion(dot, dot)) + (2 * scenario.Noise.Dephasing * levels[dot].Mean));
        double jumps = cycles * (plan.IsExact ? Math.Min(1, jumpRate) : jumpRate);
        double exchange = 1e-7 + (plan.Method.IsListed ? 4e-9 * unknowns : 4e-10 * stateBytes);
        double product = exchange * (plan.IsExact ? SeriesTerms(plan) * 0.7 : 1);
        double stride = unknowns <= plan.Method.LargestDenseSector
            ? 1e-6 + (2e-9 * unknowns * unknowns)
            : 1e-4 + (ProductsPerStride * product);
        return new(level, unknowns, bytes, jumps, 5e-6 + (jumps * (stride + product)) + (plan.Schedule.Cycles.Count * ((stride / 2) + (3 * exchange))));
    }

    /// <summary>The terms of all the Chebyshev series of one cycle.</summary>
    private static double SeriesTerms(SamplingPlan plan)
    {
        Noise noise = plan.Scenario.Noise;
        double[] radii = [.. plan.Draws.Select(draw => DwellBounds.Radius(draw.LargestSpins))];
        return (noise.InjectionError > 0 ? 2 : 1) * plan.Scenario.Protocol.Steps.Sum(step => step.Repeat * step.Dwell
            .Select((angle, dot) => angle == 0 ? 0 : (6 * DwellBounds.Slices(radii[dot], angle, noise.JitterOf(step, dot))) + (2 * Math.Abs(angle) * radii[dot]))
            .Sum());
    }

    /// <summary>Treats a dot's excitations as bosons, whose numbers have a geometric tail.</summary>
    private static (double Mean, double Highest) ExpectedLevels(SamplingPlan plan, CycleRates rates, int dot)
    {
        InitialDraw draw = plan.Draws[dot];
        double gain = dot == 0 ? rates.Lowering(0, 0) : rates.Raising(1, 1), loss = (2 * rates.Diffusion(dot, dot)) - gain;
        double cycles = plan.Schedule.Cycles[^1], exponent = (gain - loss) * cycles;
        double thermal = 0, fixedLevels = 0;
        foreach (ShellMixture shell in draw.Shells)
        {
            double most = shell.Shell.Count * plan.Scenario.Dots[dot].Spin;
            thermal += shell.Components.Sum(part => part.Weight * Math.Min(part.TotalSpin, part.BoltzmannRatio / (1 - part.BoltzmannRatio)));
            fixedLevels += shell.Components.Sum(part => part.Weight * (part.Excitations + (draw.SeparatesNuclei ? most - part.TotalSpin : 0)));
        }

        double top = SpinSpace.TopLevelOf(draw.LargestSpins);
        double gained = gain * cycles * (Math.Abs(exponent) < 1e-6 ? 1 : (Math.Exp(Math.Min(exponent, 50)) - 1) / exponent);
        double mean = Math.Min(top / 2, thermal + gained);
        double tail = mean > 0 ? -Math.Log(plan.Method.WeightAtCut) / Math.Log(1 + (1 / mean)) : 0;
        return (Math.Min(top / 2, fixedLevels + mean), Math.Min(top, fixedLevels + tail + 2));
    }
}
