namespace SpinLink;

/// <summary>
/// The six expectation values behind the usual observables of two dots. They are linear in the state, so a mixture's are
/// the weighted sum of its parts'. Every state is symmetric about z, so the x and y variances are equal and have no mean.
/// </summary>
/// <param name="Jz1">⟨Jz⟩ of dot 1.</param>
/// <param name="Jz2">⟨Jz⟩ of dot 2.</param>
/// <param name="WeightedJz1">⟨A^(z,2)⟩ of dot 1.</param>
/// <param name="WeightedJz2">⟨A^(z,2)⟩ of dot 2.</param>
/// <param name="VarianceJ">⟨(Jx1 + Jx2)²⟩.</param>
/// <param name="VarianceA">⟨(Ax1 + Ax2)²⟩.</param>
internal readonly record struct CollectiveMoments(
    double Jz1, double Jz2, double WeightedJz1, double WeightedJz2, double VarianceJ, double VarianceA)
{
    // Below this share of its full value a polarisation is rounding noise, and a witness divided by it means nothing.
    private const double VanishingPolarization = 1e-13;

    public static CollectiveMoments operator +(CollectiveMoments a, CollectiveMoments b) => new(
        a.Jz1 + b.Jz1, a.Jz2 + b.Jz2, a.WeightedJz1 + b.WeightedJz1, a.WeightedJz2 + b.WeightedJz2,
        a.VarianceJ + b.VarianceJ, a.VarianceA + b.VarianceA);

    public static CollectiveMoments operator *(double weight, CollectiveMoments a) => new(
        weight * a.Jz1, weight * a.Jz2, weight * a.WeightedJz1, weight * a.WeightedJz2,
        weight * a.VarianceJ, weight * a.VarianceA);

    public CollectiveMoments Abs() =>
        new(Math.Abs(Jz1), Math.Abs(Jz2), Math.Abs(WeightedJz1), Math.Abs(WeightedJz2), Math.Abs(VarianceJ), Math.Abs(VarianceA));

    /// <summary>The values of <see cref="Observable.Usual"/>, in that order.</summary>
    /// <param name="dots">The two dots.</param>
    /// <param name="denominators">Other polarisations for the witnesses to divide by, as the Gaussian model needs.</param>
    public OrderedDictionary<string, double?> ToObservables(IReadOnlyList<Dot> dots, CollectiveMoments? denominators = null)
    {
        CollectiveMoments bound = denominators ?? this;
        return new()
        {
            [Observable.Delta] = Witness(VarianceA, bound.WeightedJz1, bound.WeightedJz2, 1),
            [Observable.DeltaEpr] = Witness(VarianceJ, bound.Jz1, bound.Jz2, dots[0].MaxTotalSpin + dots[1].MaxTotalSpin),
            [Observable.Polarization(1)] = Jz1 / dots[0].MaxTotalSpin,
            [Observable.Polarization(2)] = Jz2 / dots[1].MaxTotalSpin,
            [Observable.GeneralizedPolarization(1)] = 2 * WeightedJz1,
            [Observable.GeneralizedPolarization(2)] = 2 * WeightedJz2,
            [Observable.VarianceJ] = VarianceJ,
            [Observable.VarianceA] = VarianceA,
        };
    }

    private static double? Witness(double variance, double z1, double z2, double fullPolarization)
    {
        double polarization = Math.Abs(z1) + Math.Abs(z2);
        return polarization > VanishingPolarization * fullPolarization ? 2 * variance / polarization : null;
    }
}
