namespace SpinLink.Tests.DensityMatrix;

/// <summary>Seeded scenarios that mix every feature of the two models.</summary>
internal static class RandomScenarios
{
    /// <param name="seed">Picks the scenario.</param>
    /// <param name="mostStates">The size of the whole Hilbert space to stay within.</param>
    public static Scenario Small(int seed, int mostStates)
    {
        var random = new Random(seed);
        double Between(double least, double most) => least + (random.NextDouble() * (most - least));
        double Maybe(double most) => random.Next(3) == 0 ? Between(most / 10, most) : 0;
        Dot NewDot() => Dot.FromCouplings(
            [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => random.GetItems([1, 1, 0.7, 0.4], 1)[0])], null,
            random.GetItems([0.5, 0.5, 0.5, 1, 1.5], 1)[0]);

        Dot[] dots;
        do
        {
            dots = [NewDot(), NewDot()];
        }
        while (dots.Aggregate(1.0, (states, dot) => states * Math.Pow((2 * dot.Spin) + 1, dot.Nuclei)) is var states
            && (states > mostStates || states < mostStates / 4));

        Protocol protocol = random.Next(3) > 0
            ? Protocol.Standard(
            Between(0.2, 0.5), Between(0.1, 0.3), Between(0.2, 0.5), Between(0.1, 0.3), random.GetItems([1, 1, 2, 17], 1)[0])
            : Protocol.FromSteps(
            [
                new(Electron.Up, [Between(0.2, 0.9), Between(-0.4, 0.9)]),
                .. Enumerable.Range(0, random.Next(1, 3))
                    .Select(_ => new ProtocolStep(Electron.Down, [Between(0.1, 0.5), Maybe(0.5)], random.Next(1, 4))),
            ]);
        return new(protocol, dots)
        {
            Noise = new() { PhaseFlip = Maybe(0.2), InjectionError = Maybe(0.1), Jitter = Maybe(0.2), Dephasing = Maybe(0.02) },
            Initial = random.Next(3) switch
            {
                0 => InitialState.Polarized,
                1 => new ThermalState(Between(0.2, 0.95)),
                _ => new ProductState([.. dots.Select(dot => new string(random.GetItems(['u', 'd'], dot.Nuclei)))]),
            },
        };
    }
}
