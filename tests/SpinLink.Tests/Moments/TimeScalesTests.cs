using static SpinLink.Tests.Moments.PaperScenarios;

namespace SpinLink.Tests.Moments;

public class TimeScalesTests
{
    [Fact]
    public void LargeUniformDotsRelaxExponentially()
    {
        Scenario scenario = Standard(Dot.Uniform(1000));
        var scales = TimeScales.Search(Model.Gaussian, scenario);
        double time = scenario.Rates().EntanglingCycles!.Value, bosons = 2.125;
        Assert.Equal(1, scales.RelaxationCycles!.Value / time, 1e-6);
        Assert.Equal(Math.Log(bosons / (1e-3 * (500 - bosons))), scales.StabilizationCycles!.Value / time, 1e-6);
        Assert.Equal(Math.Log(0.75 / 0.0025), scales.NearLowestCycle!.Value / time, 1e-3);
        Assert.Equal((0, true), (scales.EntangledFrom, scales.IsEntangledAtEnd));
        Assert.InRange(scales.Resolution, 0, 0.011);
    }

    [Fact]
    public void UnevenDotsLoseTheirEntanglementWhenTheSearchSays()
    {
        Scenario scenario = Lattice(2);
        var scales = TimeScales.Search(Model.Moments, scenario);
        double lowest = scales.LowestDeltaCycle!.Value;
        Evolution run = Model.Moments.Evolve(
            scenario.At(0.98 * lowest, lowest, 1.02 * lowest, scales.EntangledUntil!.Value, scales.StabilizationCycles!.Value));
        Assert.Equal(scales.LowestDelta, run.Series("delta").Min());
        Assert.Equal(1, run.Snapshots[3].Delta, 1e-5);
        double limit = Model.Moments.SteadyState(scenario).Observables["generalized_polarization1"];
        Assert.Equal(1.001, run.Snapshots[4]["generalized_polarization1"] / limit, 1e-7);
    }

    [Fact]
    public void ACoarseGridSaysSoAndAPlateauIsNotTakenForTheLimit()
    {
        var scales = TimeScales.From(Model.Moments.Evolve(Lattice(1000).At(1e3, 1e4, 1e5, 2e5)));
        Assert.Equal((1e4, 0.9), (scales.LowestDeltaCycle, scales.Resolution));
        Assert.Null(scales.StabilizationCycles);
    }

    [Fact]
    public void AutoKeepsItsChoiceThroughTheRefinement()
    {
        var scales = TimeScales.Search(Model.Auto, Standard(Dot.Uniform(2)));
        Assert.StartsWith("exact is", scales.Evolution.Selection);
        Assert.NotNull(scales.StabilizationCycles);
    }

    [Fact]
    public void ABreakdownLeavesTheValidPart()
    {
        var scales = TimeScales.Search(Model.Moments, Lattice(60));
        Assert.Contains("breaks down", scales.Evolution.StopReason);
        Assert.InRange(scales.EntangledCycles, 1.2e6, 1.24e6);
        Assert.Null(scales.StabilizationCycles);
    }
}
