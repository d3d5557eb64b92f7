namespace SpinLink.Numerics;

/// <summary>
/// Steps of <c>dx/dt = G x</c> or <c>x(n+1) = x(n) + G x(n)</c> in the Krylov space of <c>(shift − G)⁻¹</c>. Their cost does not
/// depend on how stiff G is, so each can span decades of time.
/// </summary>
internal sealed class RationalStepper(ILinearMap generator, KrylovBasis basis, int unknowns, bool isDiscrete)
{
    private const int TrialInterval = 5;

    private readonly MatrixView hessenberg = new(basis.Capacity + 1, basis.Capacity);

    /// <summary>The longest step within the tolerance, up to the span; its duration is 0 if there is none.</summary>
    /// <param name="resolvent">Its shift suits times near its inverse.</param>
    /// <param name="state">The start.</param>
    /// <param name="shortest">The time scale of the fastest change that the state still has.</param>
    /// <param name="span">The longest duration.</param>
    /// <param name="tolerance">The norm of the error to allow.</param>
    public KrylovStep Step(IResolvent resolvent, double[] state, double shortest, double span, double tolerance)
    {
        // The first vector is the change over an implicit Euler step. It vanishes near a steady state, and then nothing is left to do.
        generator.Apply(state, basis[1]);
        double solveError = resolvent.Solve(basis[1], basis[2], tolerance / 2), change = basis.Start(basis[2]);
        if (change * span * resolvent.Shift <= tolerance / 2)
        {
            return new(basis, 0, new(new(0, 0), [], isDiscrete), span, solveError + (change * span * resolvent.Shift));
        }

        List<double> probes = [span];
        while (probes[^1] > Math.Max(shortest, isDiscrete ? 2 : 0))
        {
            probes.Add(Math.ScaleB(1, Math.ILogB(probes[^1] * 0.99)));
        }

        probes.Reverse();
        double[][] previous = [.. probes.Select(_ => Array.Empty<double>())];
        double[] solveErrors = new double[basis.Capacity];
        double largestWeight = change;
        for (int size = 1; ; size++)
        {
            // Later vectors get smaller weights, so their solves may be rougher.
            double allowed = Math.Min(1e-4, tolerance / (10 * largestWeight));
            solveErrors[size - 1] = resolvent.Shift * resolvent.Solve(basis[size - 1], basis[size], allowed / resolvent.Shift);
            basis.Orthonormalize(size, 0, hessenberg, twice: true);
            bool isExhausted = size == unknowns || hessenberg[size, size - 1] <= 1e-14 * Math.Abs(hessenberg[0, 0]);
            bool isLast = isExhausted || size == basis.Capacity;
            if (!isLast && size % TrialInterval != 1)
            {
                continue;
            }

            AffineFlow flow = Project(size, resolvent.Shift, change);
            double duration = 0, error = 0, worst = 0;
            for (int probe = 0; probe < probes.Count; probe++)
            {
                double[] weights = flow.At(probes[probe]);
                worst = Math.Max(worst, isExhausted && double.IsFinite(weights.Sum()) ? 0 : Distance(weights, previous[probe]));
                if (worst <= tolerance)
                {
                    double inexact = weights.Zip(solveErrors, (weight, defect) => Math.Abs(weight) * defect).Sum();
                    (duration, error) = (probes[probe], Math.Max(error, worst + inexact + solveError));
                }

                previous[probe] = weights;
            }

            if (isLast || duration == span)
            {
                return new(basis, size, flow, duration, error);
            }

            largestWeight = worst < change ? worst : change;
        }
    }

    private static double Distance(double[] weights, double[] earlier)
    {
        double[] difference = [.. weights];
        VectorOps.AddScaled(-1, earlier, difference);
        return VectorOps.Norm(difference);
    }

    /// <summary>In the basis, <c>G = shift − H⁻¹</c>, and <c>G x = (shift − G) v</c> for the first vector v.</summary>
    private AffineFlow Project(int size, double shift, double change)
    {
        MatrixView projected = new DenseLu(hessenberg.Slice(0, 0, size, size).Copy()).Inverse();
        double[] source = new double[size];
        for (int row = 0; row < size; row++)
        {
            source[row] = change * projected[row, 0];
        }

        VectorOps.Scale(-1, projected.Data);
        projected.AddToDiagonal(shift);
        return new(projected, source, isDiscrete);
    }
}
