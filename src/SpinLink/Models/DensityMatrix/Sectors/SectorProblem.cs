namespace SpinLink.Models.DensityMatrix;

/// <summary>One sector and what is asked of it.</summary>
internal sealed class SectorProblem
{
    // A mode decays by e^−25 over this many of its lifetimes.
    private const double Lifetimes = 25;

    public SectorProblem(Scenario scenario, Sector sector, bool isExact, Question question, double tolerance)
    {
        (Scenario, IsExact, Question, Tolerance) = (scenario, isExact, question, tolerance);
        Relaxation = new(scenario, sector, isExact);
        CycleRates rates = isExact ? scenario.Rates() : Relaxation.Rates;
        KnightField = [rates.KnightField(0), rates.KnightField(1)];
        HasKnightField = rates.HasKnightField;

        // A unique steady state forgets the start, so its excitations may count from the pole that the cycle drives each dot to.
        IsStationary = question == Question.SteadyState && Relaxation.IsUnique;
        Sector = IsStationary ? sector with { Dots = [.. sector.Dots.Select(AtItsPole)] } : sector;
        Times = question == Question.Evolution ? scenario.Time!.Cycles : SettlingTimes();
        FirstCut = CutPlanner.First(this);

        DotSector AtItsPole(DotSector dot, int j) =>
            dot.Polarized(Math.Sign(Relaxation.Rates.Drift(j, j)) is var sign and not 0 ? sign : dot.Orientation);
    }

    public Scenario Scenario { get; }

    public Sector Sector { get; }

    public bool IsExact { get; }

    public Question Question { get; }

    /// <summary>The error to aim for in this sector's own observables; a light sector may be rough.</summary>
    public double Tolerance { get; }

    public Relaxation Relaxation { get; }

    public double[] KnightField { get; }

    public bool HasKnightField { get; }

    /// <summary>Whether the answer is the one state that the generator leaves unchanged.</summary>
    public bool IsStationary { get; }

    /// <summary>The cycles to report; for a steady state, those at which to look whether an evolution has settled.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The time that the solver expects to cover.</summary>
    public double Span => Question == Question.Evolution ? Times[^1] : Times[1];

    public Cut FirstCut { get; }

    public SectorSize SizeOf(Cut cut) => new(Sector, cut, IsExact || HasKnightField, new(this, cut));

    /// <summary>
    /// The rates may hide a slow mode, such as one of higher order in the angles. So the first look is as late as rounding
    /// allows, where any mode that double precision can tell from a conserved one has moved by more than the tolerance.
    /// </summary>
    private double[] SettlingTimes()
    {
        double diffusion = Relaxation.Rates.Diffusion(0, 0) + Relaxation.Rates.Diffusion(1, 1);
        double first = Math.Max(Lifetimes / Relaxation.SlowestRate, 3e11 * Math.Min(Tolerance, 1e-7) / diffusion);
        first = Math.Ceiling(Math.Min(first, TimeGrid.MaxCycle / 2));
        return [first,
            .. Enumerable.Range(0, 10).Select(i => 2 * first * Math.Pow(10, i)).TakeWhile(time => time <= TimeGrid.MaxCycle)];
    }
}
