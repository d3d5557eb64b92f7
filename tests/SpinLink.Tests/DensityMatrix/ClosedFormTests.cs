using static SpinLink.Tests.DensityMatrix.Compare;

namespace SpinLink.Tests.DensityMatrix;

public class ClosedFormTests
{
    /// <summary>Dot 1 feels nothing of dot 2, and its levels are in detailed balance.</summary>
    [Theory]
    [InlineData(7, 0.8)]
    [InlineData(30, 0.97)]
    [InlineData(1000, 0.5)]
    [InlineData(1000, 2.5)]
    public void FirstDotSettlesToAGeometricDistribution(int nuclei, double ratio)
    {
        double balance = (ratio * ratio) + ((1 - ratio) * (1 - ratio));
        double[] weights = [.. Enumerable.Range(0, nuclei + 1).Select(n => Math.Pow(balance, balance < 1 ? n : n - nuclei))];
        double excitations = weights.Select((weight, n) => weight * n).Sum() / weights.Sum();

        SteadySolution steady = Model.Master.SteadyState(Uniform(nuclei, ratio: ratio));

        Assert.Equal(1 - (2 * excitations / nuclei), steady.Observables["polarization1"], 1e-8);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(10_000)]
    public void ManyCompensatingElectronsGiveTheSqueezedState(int nuclei)
    {
        const double ratio = 0.4;
        Scenario scenario =
            Uniform(nuclei, ratio: ratio, k: 1_000_000) with { ExtraObservables = ["tms_fidelity", "purity", "log_negativity"] };
        double[] amplitudes = [.. Enumerable.Range(0, nuclei + 1).Select(n => Math.Pow(ratio, n))];

        Snapshot steady = Model.Master.SteadyState(scenario).Observables;

        // The rest of the local flips, of order 1/k, sets the allowed differences.
        Assert.Equal((1 - ratio) / (1 + ratio), steady.DeltaEpr, 1e-5);
        Assert.Equal(1, steady["tms_fidelity"], 1e-5);
        Assert.Equal(1, steady["purity"], 1e-5);
        Assert.Equal(Math.Log2(Math.Pow(amplitudes.Sum(), 2) / amplitudes.Sum(a => a * a)), steady["log_negativity"], 1e-4);
    }

    [Fact]
    public void OneElectronFlipsOneNucleusByRabisFormula()
    {
        var scenario =
            new Scenario(Protocol.FromSteps(new ProtocolStep(Electron.Down, [1.3, 0])), Dot.Uniform(1), Dot.Uniform(1));

        Evolution evolution = Model.Exact.Evolve(scenario with { Time = TimeGrid.At(1, 5) });

        double stays = Math.Pow(Math.Cos(1.3 / 2), 2);
        Assert.Equal((2 * stays) - 1, evolution.Snapshots[0]["polarization1"], 1e-10);
        Assert.Equal((2 * Math.Pow(stays, 5)) - 1, evolution.Snapshots[1]["polarization1"], 1e-10);
        Assert.Equal(-1, Model.Exact.SteadyState(scenario).Observables["polarization1"], 1e-8);
    }

    [Fact]
    public void AnUncoupledNucleusKeepsItsSpin()
    {
        Snapshot alone = Model.Master.SteadyState(Uniform(2)).Observables;

        Snapshot withSpectator = Model.Master.SteadyState(
            new Scenario(Uniform(2).Protocol, Dot.FromCouplings([1, 1, 0]), Dot.Uniform(2))).Observables;

        Assert.Equal(alone.Delta, withSpectator.Delta, 1e-7);
        Assert.Equal(((2 * alone["polarization1"]) + 1) / 3, withSpectator["polarization1"], 1e-7);
    }

    [Fact]
    public void WithoutPolarizationTheWitnessesDoNotExist()
    {
        SteadySolution steady = Model.Master.SteadyState(Uniform(3, ratio: 1) with { Noise = new() { PhaseFlip = 0.1 } });

        Assert.Null(steady.Observables.Values["delta"]);
        Assert.Equal(0, steady.Observables["polarization1"], 1e-8);
    }
}
