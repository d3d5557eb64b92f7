using SpinLink.Numerics;

namespace SpinLink.Models.DensityMatrix;

/// <summary>
/// Solves <c>(shift − G) x = b</c> among the matrices of trace 0, where G has an inverse if its steady state is unique. It uses GMRES,
/// and turns to the direct factorisation if slow modes stall that.
/// </summary>
internal sealed class Resolvent : IResolvent, ILinearMap
{
    private const int MostCycles = 8;
    private const int MostBosonicIterations = 64;

    private readonly SectorSystem system;
    private readonly Gmres gmres;
    private readonly double[] residual;
    private readonly double[] correction;
    private readonly double[] unsymmetric;
    private ILinearMap? preconditioner;
    private double amplification;

    public Resolvent(SectorSystem system)
    {
        (this.system, Kind) = (system, system.Costs.Choice);
        gmres = new(system.Generator, system.Basis.Length, system.Costs.GmresDimension, system.Workers);
        (residual, correction, unsymmetric) = (new double[system.Basis.Length], new double[system.Basis.Length], new double[system.Basis.Length]);
    }

    public double Shift { get; private set; }

    public Preconditioner Kind { get; private set; }

    public int Iterations => gmres.Iterations;

    public double Operations => preconditioner?.Operations ?? 0;

    /// <param name="shift">The new shift, 0 or more.</param>
    /// <param name="span">The time for which a residual acts on the result.</param>
    public void Prepare(double shift, double span) => (Shift, amplification, preconditioner) = (shift, system.Problem.Relaxation.Memory(span), null);

    /// <summary>
    /// A small residual is not a small error: it counts times the lifetime of the slowest mode, or times the largest gain that a solve
    /// has shown, if that is more.
    /// </summary>
    public double Solve(double[] b, double[] x, double tolerance)
    {
        Array.Clear(x);
        b.CopyTo(residual);
        RemoveNoise(residual);
        double norm = VectorOps.Norm(residual);
        bool isCapped = Shift > 0 && system.Costs.IsBosonic;
        for (int cycle = 0; ; cycle++)
        {
            double floor = Floor(x), error = amplification * Math.Max(norm, floor);
            if (error <= tolerance || norm <= 4 * floor || cycle == (isCapped ? 1 : MostCycles))
            {
                return error;
            }

            preconditioner ??= Build();
            double target = Math.Max(Math.Max(tolerance / amplification / 2, floor), 1e-14 * norm);

            // The factors of the master equation err by rounding alone, which only a fresh residual shows.
            bool refines = Kind == Preconditioner.Direct && !system.Problem.IsExact && cycle < 2;
            gmres.Solve(Shift, this, residual, correction, target, refines ? 1 : isCapped ? MostBosonicIterations : int.MaxValue);
            amplification = Math.Max(amplification, VectorOps.Norm(correction) / norm);
            VectorOps.AddScaled(1, correction, x);
            system.Generator.Apply(x, residual);
            VectorOps.AddScaled(1, b, residual);
            VectorOps.AddScaled(-Shift, x, residual);
            RemoveNoise(residual);
            double before = norm;
            norm = VectorOps.Norm(residual);
            if (!(norm <= before / 100) && !(norm <= 30 * Floor(x)) && norm * amplification > 10 * tolerance && !isCapped && CanTurnDirect())
            {
                (Kind, preconditioner) = (Preconditioner.Direct, null);
            }
            else if (!refines && !(norm <= before / 2))
            {
                return amplification * Math.Max(norm, Floor(x));
            }
        }
    }

    /// <summary>The preconditioner, kept to the trace 0 and, for a real state, to symmetric matrices.</summary>
    public void Apply(double[] x, double[] y)
    {
        preconditioner!.Apply(x, system.Size.IsComplex ? y : unsymmetric);
        for (int block = 0; !system.Size.IsComplex && block < system.Basis.Blocks.Length; block++)
        {
            HermitianParts.Symmetrize(system.Basis.View(unsymmetric, block), system.Basis.View(y, block));
        }

        RemoveTrace(y);
    }

    private double Floor(double[] x) => system.Rounding * Math.Max(VectorOps.Norm(x), VectorOps.Norm(system.State));

    /// <summary>Rounding gives a residual a trace and breaks the state's symmetry, and no correction could cancel that.</summary>
    private void RemoveNoise(double[] vector)
    {
        RemoveTrace(vector);
        BlockBasis basis = system.Basis;
        for (int block = 0; system.Size.Symmetries.StateHasExchange && block <= basis.Blocks.Length / 2; block++)
        {
            for (int row = 0, size = basis.Blocks[block].Size; row < size; row++)
            {
                for (int column = 0; column < size; column++)
                {
                    int here = basis.Position(block, row, column), there = basis.ExchangedPosition(block, row, column);
                    vector[here] = vector[there] = (vector[here] + vector[there]) / 2;
                }
            }
        }
    }

    private void RemoveTrace(double[] vector) => VectorOps.AddScaled(-system.Basis.Trace(vector), system.State, vector);

    private bool CanTurnDirect() => Kind != Preconditioner.Direct && system.Costs.DirectBytes + system.Costs.Bytes <= system.MemoryLimit;

    private ILinearMap Build()
    {
        // L itself is singular. A shift far below the slowest rate lets it be factored and changes next to nothing.
        Lindbladian lindbladian = system.Lindbladian;
        double shift = Math.Max(Shift, Math.Max(3e-7 * system.Problem.Relaxation.SlowestRate, 1e-13 * lindbladian.Norm));
        return Kind switch
        {
            Preconditioner.Direct => new DirectPreconditioner(lindbladian, shift, system.Size.Symmetries, system.Workers),
            Preconditioner.NoFlip => new NoFlipPreconditioner(lindbladian, Shift, system.Workers),
            _ => new SeparateDotsPreconditioner(lindbladian, system.Problem.Relaxation, Shift, system.Workers),
        };
    }
}
