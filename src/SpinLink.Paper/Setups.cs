namespace SpinLink.Paper;

/// <summary>The systems that several figures share.</summary>
internal static class Setups
{
    /// <summary>The paper's ν/μ, wherever it is not varied.</summary>
    public const double Ratio = 0.8;

    /// <summary>Finer than any picture shows, and than any test that rests on a solver's accuracy.</summary>
    public const double Tolerance = 1e-5;

    public const string LatticeCaption =
        "21 + 25 nuclei on a square lattice with couplings ∝ exp($-r^2/c$); $μ = 0.5/√N_1$, $ν = 0.8μ$, $k = 1$. "
        + "The numbers are those of the z-rules closure, which underestimates the witnesses when few nuclei carry the coupling.";

    /// <summary>The lattice's spreads, most uneven first. From about 40 on, the paper's closure breaks down.</summary>
    public static IReadOnlyList<double> Spreads { get; } = [2, 3, 5, 10, 20, 30];

    /// <summary>The standard cycle with <c>μ = strength/sqrt(2 I N1)</c>.</summary>
    public static Scenario Standard(Dot first, Dot second, double strength = 0.5, int k = 1, double ratio = Ratio)
    {
        double mu = Protocol.MuFromStrength(strength, first);
        return new(Protocol.Standard(mu, ratio * mu, k), first, second) { Solver = new() { Tolerance = Tolerance } };
    }

    /// <summary>Two equal uniform dots of spin-1/2 nuclei.</summary>
    public static Scenario Uniform(int nuclei, double strength = 0.5, int k = 1) =>
        Standard(Dot.Uniform(nuclei), Dot.Uniform(nuclei), strength, k);

    /// <summary>The 21 + 25 nuclei of figure 4, followed to 10^9 cycles.</summary>
    public static Scenario Lattice(double spread, (double X, double Y) firstCenter = default) =>
        Standard(Dot.SquareLattice(2.5, spread, firstCenter), Dot.SquareLattice(3, spread)) with
        {
            Time = TimeGrid.Log(1, 1e9, 109),
        };

    public static Scenario ClosedBy(this Scenario scenario, Closure closure) => scenario with
    {
        Solver = scenario.Solver with { Closure = closure },
    };

    public static double EntanglingCycles(this Scenario scenario) => scenario.Rates().EntanglingCycles!.Value;
}
