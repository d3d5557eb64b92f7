using System.Numerics;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using static SpinLink.Tests.DensityMatrix.Compare;

namespace SpinLink.Tests.DensityMatrix;

public class PropertyTests
{
    [Fact]
    public void StatesAreHermitianAndPositiveWithTraceOne()
    {
        var random = new PCG(1, 2012);
        for (int trial = 0; trial < 16; trial++)
        {
            Scenario scenario = RandomScenarios.Small(Gen.Int.Generate(random, null, out _), mostStates: 64) with
            {
                Time = TimeGrid.At(Gen.Int[1, 3000].Generate(random, null, out _)),
                KeepState = true,
            };
            NuclearState state = (trial % 2 == 0 ? Model.Exact : Model.Master).Evolve(scenario).State!;

            double trace = 0;
            foreach ((double weight, StateBlock block) in state.Sectors.SelectMany(
                sector => sector.Blocks.Select(block => (sector.Weight, block))))
            {
                Matrix<Complex> matrix =
                    Matrix<Complex>.Build.DenseOfRowMajor(block.Basis.Count, block.Basis.Count, block.Elements);
                Assert.Equal(matrix, matrix.ConjugateTranspose());
                Assert.InRange(matrix.Evd(Symmetricity.Hermitian).EigenValues.Min(value => value.Real), -1e-8, 1);
                Assert.Single(block.Basis.Select(projections => projections.Sum()).Distinct());
                trace += weight * matrix.Trace().Real;
            }

            Assert.Equal(1, trace, 1e-9);
        }
    }

    [Fact]
    public void ExactTendsToMasterAsTheSquareOfTheAngles()
    {
        Dot dot1 = Dot.FromCouplings([1, 0.6], [2, 1]), dot2 = Dot.Uniform(2);
        double Gap(double strength) =>
            Distance(Model.Exact.SteadyState(Standard(dot1, dot2, strength)).Observables,
                Model.Master.SteadyState(Standard(dot1, dot2, strength)).Observables);

        Assert.InRange(Gap(0.02) / Gap(0.01), 3.9, 4.1);
        Assert.InRange(Gap(0.001), 0, 1e-5);
    }

    [Theory]
    [InlineData(true, 3, 20)]
    [InlineData(false, 30, 30)]
    [InlineData(false, 0, 0)]
    public void OneThreadGivesTheSameBitsAsTwo(bool isExact, int nuclei1, int nuclei2)
    {
        Dot uneven = Dot.FromCouplings([1, 0.8, 0.6, 0.4]);
        Scenario scenario = nuclei1 == 0 ? Standard(uneven, uneven) : Standard(Dot.Uniform(nuclei1), Dot.Uniform(nuclei2));
        scenario =
            scenario with { Time = TimeGrid.At(500, 2000), Initial = isExact ? new ThermalState(0.999) : InitialState.Polarized };
        Model model = isExact ? Model.Exact : Model.Master;
        RunControl one = new() { Threads = 1 }, two = new() { Threads = 2 };

        Assert.Equal(model.SteadyState(scenario, one).Observables.Values, model.SteadyState(scenario, two).Observables.Values);
        Assert.Equal(model.Evolve(scenario, one).Series("delta"), model.Evolve(scenario, two).Series("delta"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ValuesDoNotDependOnTheOutputTimes(bool isExact)
    {
        Model model = isExact ? Model.Exact : Model.Master;
        Scenario scenario = Standard(Dot.FromCouplings([1, 0.97], [2, 1]), Dot.FromCouplings([1, 0.9], [1, 2]));
        Evolution many = model.Evolve(scenario with { Time = TimeGrid.At(7, 900, 123_456, 5e7, 1e12) });

        foreach ((double cycle, Snapshot snapshot) in many.Cycles.Zip(many.Snapshots))
        {
            Assert.InRange(Distance(snapshot, model.Evolve(scenario with { Time = TimeGrid.At(cycle) }).Snapshots[0]), 0, 1e-8);
        }

        Assert.InRange(Distance(many.Snapshots[^1], model.SteadyState(scenario).Observables), 0, 1e-7);
    }

    [Theory]
    [InlineData(false, 4)]
    [InlineData(false, 3)]
    [InlineData(true, 4)]
    public void RationalStepsAgreeWithAndWithoutTheSymmetryOfEqualDots(bool isExact, int upInFirstDot)
    {
        Model model = isExact ? Model.Exact : Model.Master;
        Dot dot = Dot.FromCouplings([1, 0.98], [3, 1]), almost = Dot.FromCouplings([1, 0.98 + 1e-12], [3, 1]);
        var start = new ProductState(new string('u', upInFirstDot).PadRight(4, 'd'), "dddd");
        Evolution Run(Dot second) => model.Evolve(Standard(dot, second) with { Initial = start, Time = TimeGrid.At(3e4, 1e6) });

        Evolution equal = Run(dot), unequal = Run(almost);

        Assert.Contains("rational", equal.Method, StringComparison.Ordinal);
        Assert.All(equal.Snapshots.Zip(unequal.Snapshots), pair => Assert.InRange(Distance(pair.First, pair.Second), 0, 1e-7));
    }

    [Fact]
    public void LongDwellsOnNearlyEqualCouplingsReachTheirSteadyState()
    {
        Dot dot = Dot.FromCouplings([1, 0.999, 0.98]);
        Scenario scenario = Standard(dot, dot, strength: 3, ratio: 0.9) with { Time = TimeGrid.At(1e12) };

        Evolution evolution = Model.Exact.Evolve(scenario);
        SteadySolution steady = Model.Exact.SteadyState(scenario);

        Assert.InRange(evolution.ErrorEstimate, 0, 1e-5);
        Assert.InRange(Distance(evolution.Snapshots[0], steady.Observables), 0, evolution.ErrorEstimate + steady.ErrorEstimate);
    }

    [Fact]
    public void AModeThatTheSecondOrderConservesStillSettlesInTheExactChannel()
    {
        Scenario scenario = Uniform(4, ratio: 1);

        SteadySolution steady = Model.Exact.SteadyState(scenario);
        Snapshot late = Model.Exact.Evolve(scenario with { Time = TimeGrid.At(1e7) }).Snapshots[0];

        Assert.InRange(Distance(steady.Observables, late), 0, 1e-6);
    }

    [Fact]
    public void AShellOfLargeSpinsEqualsMoreSpinHalves()
    {
        Snapshot large = Model.Exact.SteadyState(Standard(Dot.Uniform(3, 1.5), Dot.Uniform(2, 2.5))).Observables;
        Snapshot halves = Model.Exact.SteadyState(Standard(Dot.Uniform(9), Dot.Uniform(10))).Observables;

        Assert.InRange(Distance(large, halves), 0, 1e-8);
    }

    [Fact]
    public void NearlyEqualCouplingsActAsAShellAtFirst()
    {
        TimeGrid time = TimeGrid.At(300);
        Dot separate = Dot.FromCouplings([1, 1 + 1e-9, 1 + 2e-9, 1 + 3e-9]);

        Snapshot shells = Model.Master.Evolve(Uniform(4) with { Time = time }).Snapshots[0];

        Assert.InRange(
            Distance(shells, Model.Master.Evolve(Standard(separate, separate) with { Time = time }).Snapshots[0]), 0, 1e-7);
    }

    [Fact]
    public void WeakDephasingOfSeparateNucleiLeavesADickeStartAsItIs()
    {
        Scenario scenario =
            Standard(Dot.Uniform(4), Dot.Uniform(3)) with { Initial = new MixtureState(0.5), Time = TimeGrid.At(40) };

        Snapshot separate = Model.Master.Evolve(scenario with { Noise = new() { Dephasing = 1e-12 } }).Snapshots[0];

        Assert.InRange(Distance(separate, Model.Master.Evolve(scenario).Snapshots[0]), 0, 1e-7);
    }
}
