using SpinLink.Numerics;

namespace SpinLink.Models.DensityMatrix;

/// <summary>
/// Moves a sector's state on in time. Polynomial Krylov steps take the start; once the rest would cost less in rational steps, which
/// span decades each, those take over. The steps do not stop at the output times, which are read from within them.
/// </summary>
internal sealed class Propagator
{
    // The shift times the length of a rational step; it lies between the best for the step's start and for its end.
    private const double ShiftTimesSpan = 32;

    private readonly SectorSystem system;
    private readonly PolynomialStepper polynomial;
    private readonly RationalStepper rational;
    private double polynomialStride = double.PositiveInfinity;
    private double rationalFrom;

    public Propagator(SectorSystem system)
    {
        this.system = system;
        int unknowns = (int)Math.Min(system.Size.Unknowns, int.MaxValue);
        bool isSmall = unknowns <= PolynomialStepper.SmallSystem;
        var basis = new KrylovBasis(system.Basis.Length, isSmall ? unknowns + 1 : SolverCosts.RationalDimension, system.Workers);
        polynomial = new(system.Generator, basis, isSmall ? unknowns : SolverCosts.PolynomialDimension, unknowns, system.Problem.IsExact);
        rational = new(system.Generator, basis, unknowns, system.Problem.IsExact);
    }

    /// <summary>The cycle of the system's state.</summary>
    public double Time { get; private set; }

    /// <summary>The estimated norm of the state's error.</summary>
    public double Error { get; private set; }

    /// <summary>The solver of the rational steps; null if there were none.</summary>
    public Resolvent? Resolvent { get; private set; }

    /// <summary>The next step, which ends at the given cycle or before. The state stays at its start until it is committed.</summary>
    public KrylovStep Next(double until, double tolerance)
    {
        double span = until - Time;
        KrylovStep? step = null;
        double polynomialCost = span / polynomialStride * SolverCosts.PolynomialDimension * (system.Generator.Operations + (20.0 * system.Basis.Length) + 2e5);
        if (Time > rationalFrom && polynomialCost > system.Costs.Rational(Time, until))
        {
            double window = span <= 2 * SolverCosts.RationalWindow * Time ? span : Math.Ceiling(SolverCosts.RationalWindow * Time);
            Resolvent ??= new(system);
            Resolvent.Prepare(ShiftTimesSpan / window, window);
            step = rational.Step(Resolvent, system.State, Time / 4, window, Math.Max(tolerance / 10, Rounding(window)));
            if (step.Duration < Math.Min(span, polynomialStride))
            {
                (step, rationalFrom) = (null, 1.5 * Time);
            }
        }

        if (step is null)
        {
            step = polynomial.Step(system.State, span, tolerance / 20);
            step = step with { Error = step.Error + Rounding(step.Duration) };
            polynomialStride = step.Duration;
        }

        return step.Duration > 0 ? step : throw new UnsolvableException(Invariant($"The evolution cannot be followed beyond cycle {Time:G6}."));
    }

    public void Commit(KrylovStep step, double until)
    {
        step.Basis.AddCombination(step.Flow.At(step.Duration).AsSpan(0, step.Dimension), system.State);
        system.Normalize();
        (Time, Error) = (step.Duration == until - Time ? until : Time + step.Duration, Error + step.Error);
    }

    private double Rounding(double span) => system.Rounding * VectorOps.Norm(system.State) * system.Problem.Relaxation.Memory(span);
}
