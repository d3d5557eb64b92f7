namespace SpinLink;

/// <summary>
/// The ideal state <c>Σ (−ratio)^n |J, J − n⟩|J, n − J⟩</c>, normalised. For J = 1/2 and the ratio 1 it is the singlet.
/// </summary>
internal static class SqueezedState
{
    /// <summary>
    /// The J of a scenario's ideal state: the one that a Dicke start gives, or else the largest. Null if there is none.
    /// </summary>
    public static double? TotalSpin(Scenario scenario)
    {
        IReadOnlyList<double> spins =
            scenario.Initial is DickeState dicke ? dicke.TotalSpins : [.. scenario.Dots.Select(dot => dot.MaxTotalSpin)];
        bool isConserved = scenario.Noise.Dephasing == 0 || scenario.Dots.All(dot => dot.MaxTotalSpin == spins[0]);
        return spins[0] == spins[1] && isConserved && scenario.Protocol.Ratio is not null ? spins[0] : null;
    }
}
