namespace SpinLink.Tests.Moments;

/// <summary>The paper's systems, at its strength of 0.5.</summary>
internal static class PaperScenarios
{
    public static Scenario Standard(Dot first, Dot second = null, double ratio = 0.8, int k = 1)
    {
        double mu = Protocol.MuFromStrength(0.5, first);
        return new(Protocol.Standard(mu, ratio * mu, k), first, second ?? first);
    }

    public static Scenario Lattice(double spread) => Standard(Dot.SquareLattice(2.5, spread), Dot.SquareLattice(3, spread));

    public static Scenario With(this Scenario scenario, Closure closure) =>
        scenario with { Solver = scenario.Solver with { Closure = closure } };

    public static Scenario At(this Scenario scenario, params double[] cycles) => scenario with { Time = TimeGrid.At(cycles) };

    public static void AssertSame(Snapshot expected, Snapshot actual, double tolerance) => Assert.All(
        Observable.Usual, name => Assert.Equal(expected[name], actual[name], tolerance * Math.Max(1, Math.Abs(expected[name]))));
}
