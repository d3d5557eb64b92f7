using MathNet.Numerics.LinearAlgebra;

namespace SpinLink.Tests.Gaussian;

public class GraphStateTests
{
    private static readonly (int, int)[] Tree = [(1, 2), (2, 3), (2, 4), (4, 5)];

    private static Snapshot Steady((int, int)[] edges, double squeezing, int k)
    {
        var protocol = Protocol.Graph(edges, squeezing, 0.005, k);
        return Model.Gaussian.SteadyState(
            new(protocol, [.. Enumerable.Repeat(Dot.Uniform(10_000), protocol.DotCount)])).Observables;
    }

    private static Matrix<double> OfTree(Func<double, double> function)
    {
        var eigen = Matrix<double>.Build.Dense(
            5, 5, (j, l) => Tree.Contains((j + 1, l + 1)) || Tree.Contains((l + 1, j + 1)) ? 1 : 0).Evd();
        var values = Matrix<double>.Build.Diagonal(5, 5, i => function(eigen.D[i, i]));
        return eigen.EigenVectors * values * eigen.EigenVectors.Transpose();
    }

    [Fact]
    public void TheWitnessesOfTwoDotsDoNotExistForMore()
    {
        Snapshot steady = Steady(Tree, 0.3, 10);
        Assert.Equal((double.NaN, double.NaN), (steady.Delta, steady.DeltaEpr));
    }

    [Fact]
    public void ManyShortStepsGiveThePureGraphState()
    {
        Snapshot state = Steady(Tree, 0.4, 1_000_000);
        Matrix<double> target = OfTree(g => Math.Exp(-0.8 * g) / 2), nullifiers = OfTree(g => 1 / Math.Cosh(0.8 * g));
        for (int j = 0; j < 5; j++)
        {
            Assert.Equal(target.Row(j), state.Covariance[j], (a, b) => Math.Abs(a - b) < 1e-5);
            Assert.Equal(nullifiers[j, j], state[Observable.NullifierVariance(j + 1)], 1e-5);

            // A pure state is a two-mode squeezed one across any cut around a single mode.
            Assert.Equal(Math.Acosh(2 * target[j, j]) / Math.Log(2), state[Observable.LogNegativityOf(j + 1)], 1e-5);
        }
    }

    [Fact]
    public void FourDotChainMatchesAnIndependentSolution()
    {
        double[] expected = [-0.7091005403, 1.1271898141, -0.79209572287, 0.32768752589];
        Assert.Equal(expected, Steady([(1, 2), (2, 3), (3, 4)], 0.5, 10).Covariance[1], (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Fact]
    public void TwoDotsGiveTheStandardCycle() => Assert.Equal(0.25, Steady([(1, 2)], Math.Atanh(0.8), 1).Delta, 1e-12);

    [Fact]
    public void OwnStepsWithDriftBetweenDotsEvolveToTheirSteadyState()
    {
        var protocol = Protocol.FromSteps(
            new(Electron.Up, [0.010, 0.004, 0.003]),
            new(Electron.Down, [0.006, 0.009, 0.002]),
            new(Electron.Up, [0, 0.001, 0.008]),
            new(Electron.Down, [0.001, 0, 0], 4),
            new(Electron.Up, [0, 0.001, 0], 4),
            new(Electron.Down, [0, 0, 0.001], 9));
        var scenario = new Scenario(protocol, Dot.Uniform(900), Dot.Uniform(1000), Dot.Uniform(1100))
        {
            Initial = new ThermalState(0.9),
            Time = TimeGrid.At(1e9),
        };
        Snapshot steady = Model.Gaussian.SteadyState(scenario).Observables, late = Model.Gaussian.Evolve(scenario).Snapshots[0];
        Assert.True(steady["log_negativity2"] > 0.1);
        Assert.All(steady.Values.Keys, name => Assert.Equal(steady[name], late[name], 1e-10));
    }

    [Theory]
    [InlineData("not bipartite", 1, 2, 2, 3, 3, 1)]
    [InlineData("connected", 1, 2, 3, 4)]
    [InlineData("each edge once", 1, 2, 2, 1)]
    [InlineData("from 1 to", 0, 1)]
    public void RefusesABadGraph(string reason, params int[] ends) => Assert.Contains(
        reason, Assert.Throws<InvalidScenarioException>(
            () => Protocol.Graph([.. ends.Chunk(2).Select(e => (e[0], e[1]))], 0.5, 0.01)).Message);
}
