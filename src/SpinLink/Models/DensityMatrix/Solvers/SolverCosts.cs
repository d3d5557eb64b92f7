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
    public const int PolynomialDimension = 40, RationalDimension = 71;

    /// <summary>The factor in time that a rational step tries to cover.</summary>
    public const double RationalWindow = 64;

    private const double TypicalRationalDimension = 35;
    private const double MostDotOperators = 2000;

    private readonly SectorProblem problem;
    private readonly SectorSize size;

    public SolverCosts(SectorProblem problem, SectorSize size)
    {
        (this.problem, this.size) = (problem, size);

        // A Knight field joins the real and the imaginary part into one system of twice the size; otherwise they are factored apart.
        double systems = problem.IsExact ? 2 : 1;
        DirectBytes = 8 * size.SymmetricSquares * (problem.HasKnightField ? 4 : systems);
        DirectSetup = (0.4 * size.SymmetricCubes * (problem.HasKnightField ? 8 : systems)) + (4 * DirectBytes);
        double worthwhile = size.IsUniform ? (size.IsCut ? 1e9 : 3e10) : 1e9;
        Choice = DirectSetup <= (problem.HasKnightField ? 5e10 : worthwhile) ? Preconditioner.Direct
            : !size.IsUniform && size.DotOperators <= MostDotOperators ? Preconditioner.SeparateDots
            : Preconditioner.NoFlip;
    }

    public Preconditioner Choice { get; }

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
                return Setup + Solve;
            }

            // A polynomial step of the largest dimension spans some 200 of the generator's shortest time scales.
            CycleRates rates = problem.Relaxation.Rates;
            double levels = problem.FirstCut.Level1 + problem.FirstCut.Level2 + 2, span = problem.Times[^1];
            double fastest = levels * (rates.Diffusion(0, 0) + rates.Diffusion(1, 1)), steps = span * fastest / 200;
            double polynomial = PolynomialDimension * (Generator + (20 * size.Length));
            return Math.Min(polynomial * Math.Max(steps, Math.Sqrt(steps) + 0.1), polynomial + Rational(span / (steps + 1), span));
        }
    }

    private double Generator => size.Length * (problem.IsExact
        ? problem.Scenario.Protocol.Steps.Sum(step => Math.Min(step.Repeat, 10 + (step.Repeat * step.Dwell.Max(Math.Abs) * 20)))
            * (size.IsUniform ? 60 : 150 + (60 * size.TypicalLevel)) * (problem.Scenario.Noise.InjectionError > 0 ? 2 : 1)
            * (problem.Scenario.Noise.Jitter > 0 || problem.Scenario.Noise.JitterPerDot is not null ? (size.IsUniform ? 2 : 6) : 1)
        : 40 + (6 * size.Spins));

    private double Iterations => Choice switch
    {
        Preconditioner.Direct => problem.IsExact ? 20 : 2,
        Preconditioner.NoFlip => size.IsCut && size.IsUniform ? 40 : 200,
        _ => 90,
    };

    private double Setup => (300 * size.Length) + Choice switch
    {
        Preconditioner.Direct => DirectSetup,
        Preconditioner.NoFlip => 15 * size.Cubes,
        _ => 40 * Math.Pow(size.DotOperators, 3),
    };

    private double Solve => Iterations * (Generator + (8 * size.Length * Iterations) + Choice switch
    {
        Preconditioner.Direct => DirectBytes / 2,
        Preconditioner.NoFlip => 1.6 * size.Cubes,
        _ => 1.6 * size.Length * size.DotOperators,
    });

    /// <summary>The operations of rational steps from one time to another. Once the state has settled they cost nothing.</summary>
    public double Rational(double from, double to)
    {
        double settled = Math.Min(to, Math.Max(2 * from, 25 * problem.Relaxation.Memory(double.PositiveInfinity)));
        double windows = Math.Log(settled / from) / Math.Log(RationalWindow);
        return (Math.Ceiling(windows) * Setup) + ((0.4 + windows) * TypicalRationalDimension * (0.7 * Solve + (300 * size.Length)));
    }
}
