using SpinLink.Numerics;

namespace SpinLink.Models.DensityMatrix;

/// <summary>Resolves a scenario's initial state into sectors, and drops the lightest within the error budget.</summary>
internal sealed class SectorList
{
    /// <summary>The most sectors of one dot, and the most pairs of them.</summary>
    public const int MostSectors = 200_000;

    // From this total spin on the cut lies far below the top level, so the results are smooth in J, whole or not.
    private const double SmoothTotalSpin = 500;

    private readonly Scenario scenario;
    private readonly double budget;

    public SectorList(Scenario scenario)
    {
        (this.scenario, budget) = (scenario, scenario.Solver.Tolerance / 3000);
        List<DotSector> first = OfDot(0), second = OfDot(1);
        IsTooLong |= (double)first.Count * second.Count > MostSectors;
        Sectors = IsTooLong ? [] : [.. first.SelectMany(a => second.Select(b => new Sector(a.Weight * b.Weight, [a, b]))).OrderByDescending(s => s.Weight)];
        for (double dropped = 0; Sectors.Count > 1 && (dropped += Sectors[^1].Weight) <= budget;)
        {
            DroppedWeight += Sectors[^1].Weight;
            Sectors.RemoveAt(Sectors.Count - 1);
        }
    }

    /// <summary>The sectors, heaviest first.</summary>
    public List<Sector> Sectors { get; }

    /// <summary>Whether there are more than <see cref="MostSectors"/>, and so none were listed.</summary>
    public bool IsTooLong { get; private set; }

    public double DroppedWeight { get; private set; }

    /// <summary>The relative error of replacing many large total spins by the nodes of a quadrature rule.</summary>
    public double QuadratureError { get; private set; }

    /// <summary>Whether anything beyond the collective spins' first and second moments is asked for.</summary>
    private bool NeedsWholeState => scenario.KeepState || scenario.ExtraObservables.Count > 0;

    private List<DotSector> OfDot(int index)
    {
        Dot dot = scenario.Dots[index];
        int orientation = scenario.Protocol.Orientations[index];
        bool dephases = scenario.Noise.Dephasing > 0;
        if (scenario.Initial is ProductState product && (dephases || NeedsWholeState))
        {
            // The nuclei of a shell that start alike act as one spin, so this is the state itself, not its average over permutations.
            int[] against = InitialMixtures.CountAgainst(product, dot, index, orientation);
            return [Grouped(dot.Shells.SelectMany((shell, i) => new[] { (shell with { Count = shell.Count - against[i] }, false), (shell with { Count = against[i] }, true) }), 0)];
        }

        if (dephases)
        {
            double ratio = scenario.Initial is ThermalState thermal ? BoltzmannSpin.WithPolarization(dot.Spin, thermal.Polarization).Ratio : 0;
            DotSector separate = Grouped(dot.Shells.Select(shell => (shell, false)), ratio);
            bool setsTotalSpin = dot.IsUniform && scenario.Initial is DickeState or MixtureState or GaussianSpinState;
            return [setsTotalSpin ? separate with { TotalSpins = Mixtures(index)[0].Components } : separate];
        }

        List<DotSector> sectors = [new(1, [], [], orientation)];
        foreach (ShellMixture mixture in Mixtures(index))
        {
            IReadOnlyList<SpinComponent> components = Compress(mixture.Components);
            IsTooLong |= (double)sectors.Count * components.Count > MostSectors;
            sectors = IsTooLong ? [] :
            [
                .. sectors.SelectMany(sector => components.Select(component => new DotSector(
                    sector.Weight * component.Weight,
                    [.. sector.Spins, new(index + 1, component.TotalSpin, mixture.Shell.Coupling)],
                    [.. sector.Starts, component],
                    orientation))),
            ];
        }

        return sectors;

        DotSector Grouped(IEnumerable<(Shell Nuclei, bool IsAgainst)> groups, double ratio)
        {
            (double Spin, double Coupling, bool IsAgainst)[] spins =
            [
                .. groups.Where(group => group.Nuclei.Count > 0).SelectMany(group => dephases
                    ? Enumerable.Repeat((dot.Spin, group.Nuclei.Coupling, group.IsAgainst), group.Nuclei.Count)
                    : [(group.Nuclei.Count * dot.Spin, group.Nuclei.Coupling, group.IsAgainst)]),
            ];
            return new(
                1,
                [.. spins.Select(spin => new CollectiveSpin(index + 1, spin.Spin, spin.Coupling))],
                [.. spins.Select(spin => new SpinComponent(1, spin.Spin, spin.IsAgainst ? (int)(2 * spin.Spin) : 0, ratio))],
                orientation);
        }
    }

    private IReadOnlyList<ShellMixture> Mixtures(int index)
    {
        IReadOnlyList<ShellMixture> mixtures = InitialMixtures.Of(scenario.Initial, scenario.Dots[index], index, scenario.Protocol.Orientations[index], budget);
        DroppedWeight += mixtures.Sum(mixture => mixture.DroppedWeight);
        return mixtures;
    }

    private IReadOnlyList<SpinComponent> Compress(IReadOnlyList<SpinComponent> components)
    {
        SpinComponent[] smooth = [.. components.Where(component => component.TotalSpin >= SmoothTotalSpin)];
        if (NeedsWholeState || smooth.Length < 3 || smooth.Any(component => component.Excitations > 0))
        {
            return components;
        }

        (List<(double Point, double Weight)> nodes, double error) =
            DiscreteQuadrature.Compress(smooth.Select(component => (component.TotalSpin, component.Weight)), scenario.Solver.Tolerance / 30);
        QuadratureError += error;
        return [.. nodes.Select(node => smooth[0] with { Weight = node.Weight, TotalSpin = node.Point }), .. components.Skip(smooth.Length)];
    }
}
