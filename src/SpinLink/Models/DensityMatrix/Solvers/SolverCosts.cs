namespace SpinLink.Models.DensityMatrix;

/// <summary>The approximations to the inverse of the generator that GMRES can work with.</summary>
internal enum Preconditioner
{
    /// <summary>The whole second-order generator, factored block by block.</summary>
    Direct,

    /// <summary>Its part without flips, which suits large dots.</summary>
    NoFlip,

    /// <summary>The two dots without the terms that join them, which has the slow modes of uneven couplings.</summary>
    SeparateDots,
}

/// <summary>
/// Rough costs of the ways to solve a sector, which choose among them and price a scenario. They come from sizes alone, so every
/// machine chooses alike. An operation stands for about 0.1 ns; one in a dense product counts a fifth.
/// </summary>
internal sealed class SolverCosts
{
    public const double SecondsPerOperation = 1e-10;

    /// <summary>The largest dimension of a polynomial and of a rational Krylov step.</summary>
    public const int PolynomialDimension = 40, RationalDimension = 72;

    /// <summary>The factor in time that a rational step tries to cover.</summary>
    public const double RationalWindow = 64;

    private const double TypicalDigits = 11;
    private const double MostDotOperators = 2000;

    private readonly SectorProblem problem;
    private readonly SectorSize size;

    public SolverCosts(SectorProblem problem, SectorSize size)
    {
        (this.problem, this.size) = (problem, size);

        // A Knight field doubles the unknowns of a block, and the exchange of the dots about halves those of a plane.
        double unknowns = problem.HasKnightField ? 2 : !size.Symmetries.HasExchange ? 1 : size.IsCut ? 0.65 : 0.52;
        DirectBytes = 8 * size.SymmetricSquares * size.Symmetries.Classes.Length * Math.Pow(unknowns, 2);
        DirectSetup = (0.5 * size.SymmetricCubes * size.Symmetries.Classes.Length * Math.Pow(unknowns, 3)) + (8 * DirectBytes);
        double worthwhile = size.IsUniform ? (size.IsCut ? 2e9 : 2e10) : problem.IsStationary ? 1e9 : 1e10;
        Choice = DirectSetup <= (problem.HasKnightField ? 5e10 : worthwhile) ? Preconditioner.Direct
            : !size.IsUniform && size.DotOperators <= MostDotOperators ? Preconditioner.SeparateDots
            : Preconditioner.NoFlip;
    }

    public Preconditioner Choice { get; }

    /// <summary>
    /// Whether these are large dots under the no-flip preconditioner. It serves a physical state in some 30 iterations, but takes
    /// hundreds for rounding noise in the high levels, which is therefore not worth chasing.
    /// </summary>
    public bool IsBosonic => Choice == Preconditioner.NoFlip && size.IsUniform && size.IsCut;

    public double DirectBytes { get; }

    public double DirectSetup { get; }

    /// <summary>The most vectors in a cycle of GMRES: enough to be exact for a small system, and 1.5 GB for a large one.</summary>
    public int GmresDimension => (int)Math.Min(size.Unknowns + 1, Math.Clamp(2e8 / size.Length, 40, 400));

    /// <summary>The memory of a typical solve.</summary>
    public double Bytes
    {
        get
        {
            double vectors = (problem.IsExact ? 40 : 16) + Math.Min(GmresDimension, 2 * Iterations) + (problem.IsStationary ? 0 : PolynomialDimension);
            return (8 * size.Length * vectors) + (Choice == Preconditioner.Direct ? DirectBytes : 0);
        }
    }

    /// <summary>The operations of the whole solve.</summary>
    public double Total
    {
        get
        {
            if (problem.IsStationary)
            {
                return Setup + Solve(TypicalDigits);
            }

            double span = ActiveSpan(problem.Times[^1], TypicalDigits), steps = span / PolynomialStride;
            double polynomial = PolynomialStep * Math.Max(steps, Math.Sqrt(steps) + 0.1);
            return Setup / 10 + (steps > 1 ? Math.Min(polynomial, PolynomialStep + Rational(span / steps, span, TypicalDigits)) : polynomial);
        }
    }

    /// <summary>The cycles that a polynomial step typically spans: some hundred times the shortest time scale of the generator.</summary>
    public double PolynomialStride => (size.IsCut ? 210 : 350) / (FastestRate(0) + FastestRate(1));

    public double PolynomialStep => PolynomialDimension * (Generator + (30 * size.Length) + 1e5);

    private double Generator => (size.Length + 2000) * (problem.IsExact ? Cycle : 30 + (6 * size.Spins));

    private double Cycle
    {
        get
        {
            Noise noise = problem.Scenario.Noise;
            double nodes = noise.Jitter > 0 || noise.JitterPerDot is not null ? (size.IsUniform ? 3 : 6) : 1;
            double electrons = problem.Scenario.Protocol.Steps.Sum(
                step => Math.Min(step.Repeat, 10 + (step.Repeat * step.Dwell.Max(Math.Abs) * 20)) * (step.Dwell.Contains(0) ? 0.4 : 1));
            return electrons * nodes * (noise.InjectionError > 0 ? 2 : 1) * (size.IsUniform ? 70 : 400 + (100 * size.TypicalLevel));
        }
    }

    private double Iterations => Choice switch
    {
        Preconditioner.Direct => problem.IsExact ? 10 : 1,
        Preconditioner.NoFlip => IsBosonic ? 40 : 200,
        _ => 90,
    };

    private double Setup => (300 * size.Length) + Choice switch
    {
        Preconditioner.Direct => DirectSetup,
        Preconditioner.NoFlip => 15 * size.Cubes,
        _ => 40 * Math.Pow(size.DotOperators, 3),
    };

    /// <summary>The part of a span in which the state still changes in its first so many digits.</summary>
    public double ActiveSpan(double span, double digits) => Math.Min(span, 1.5 * digits * problem.Relaxation.Memory(double.PositiveInfinity));

    /// <summary>The operations of rational steps over a span.</summary>
    public double Rational(double from, double span, double digits)
    {
        double windows = Math.Log(1 + (span / from)) / Math.Log(3 * RationalWindow);
        return (Math.Ceiling(windows) * Setup) + ((0.5 + windows) * 2.2 * digits * (Solve(0.7 * digits) + (100 * size.Length) + 1.5e6));
    }

    /// <summary>Flips are fastest at the highest level, or at the equator if the cut lies beyond it.</summary>
    private double FastestRate(int dot)
    {
        DotSector part = problem.Sector.Dots[dot];
        double level = Math.Min(problem.FirstCut[dot], (part.TopLevel + 1) / 2.0);
        return 8 * problem.Relaxation.Rates.Diffusion(dot, dot) * level * (1 - (level / (part.TopLevel + 1.0))) * part.Strength;
    }

    private double Solve(double digits)
    {
        double iterations = Math.Max(1, Iterations * digits / TypicalDigits);
        return Generator + (iterations * (Generator + (size.Length * (40 + (6 * iterations))) + Choice switch
        {
            Preconditioner.Direct => DirectBytes,
            Preconditioner.NoFlip => 2.5 * size.Cubes,
            _ => 1.6 * size.Length * size.DotOperators,
        }));
    }
}
