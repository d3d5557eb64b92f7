using MathNet.Numerics.Statistics;

namespace SpinLink.Devices;

/// <summary>How one figure scatters over the placements that have it.</summary>
/// <param name="Count">The number of those placements.</param>
/// <param name="Mean">The mean.</param>
/// <param name="StandardDeviation">The standard deviation of the sample; NaN for one placement.</param>
/// <param name="Low">The 10th percentile.</param>
/// <param name="Median">The median.</param>
/// <param name="High">The 90th percentile.</param>
public sealed record Scatter(int Count, double Mean, double StandardDeviation, double Low, double Median, double High);

/// <summary>
/// Statistics over placements of the isotopes. Each placement is a task of its own, <see cref="Evaluate"/>, so the tasks can run in
/// any order and on any machine.
/// </summary>
public sealed class PlacementStatistics
{
    private const string Feasible = "feasible";

    /// <summary>Summarises placements.</summary>
    /// <param name="placements">The result of <see cref="Evaluate"/> for each; null for one that had no answer.</param>
    public PlacementStatistics(IReadOnlyList<IReadOnlyDictionary<string, double?>?> placements)
    {
        Count = placements.Count;
        Unanswered = placements.Count(figures => figures is null);
        FeasibleShare = (double)placements.Count(figures => figures?.GetValueOrDefault(Feasible) == 1) / Count;
        OrderedDictionary<string, Scatter> scatter = [];
        foreach (string name in placements.SelectMany(figures => figures?.Keys ?? []).Distinct().Where(name => name != Feasible))
        {
            double[] values = [.. placements.Select(figures => figures?.GetValueOrDefault(name)).OfType<double>().Order()];
            if (values.Length > 0)
            {
                scatter[name] = new(values.Length, values.Mean(), values.StandardDeviation(), At(0.1), At(0.5), At(0.9));
            }

            double At(double share) => SortedArrayStatistics.QuantileCustom(values, share, QuantileDefinition.R7);
        }

        Figures = scatter;
    }

    /// <summary>The number of placements.</summary>
    public int Count { get; }

    /// <summary>How many had no answer, such as those without a nucleus. They count as not feasible.</summary>
    public int Unanswered { get; }

    /// <summary>The share of all placements that are <see cref="Feasibility.IsFeasible"/>.</summary>
    public double FeasibleShare { get; }

    /// <summary>The 95 % Wilson interval of <see cref="FeasibleShare"/>, which is not empty even at a share of 0 or 1.</summary>
    public (double Low, double High) FeasibleInterval
    {
        get
        {
            const double SquaredZ = 3.841458820694124;
            double center = (FeasibleShare * Count) + (SquaredZ / 2);
            double reach = Math.Sqrt(SquaredZ * ((Count * FeasibleShare * (1 - FeasibleShare)) + (SquaredZ / 4)));
            return (Math.Max((center - reach) / (Count + SquaredZ), 0), Math.Min((center + reach) / (Count + SquaredZ), 1));
        }
    }

    /// <summary>The scatter of each figure of <see cref="Evaluate"/>.</summary>
    public IReadOnlyDictionary<string, Scatter> Figures { get; }

    /// <summary>The figures of one placement, by their names in files. Times are in seconds, and <c>feasible</c> is 1 or 0.</summary>
    /// <inheritdoc cref="Feasibility.Assess"/>
    public static IReadOnlyDictionary<string, double?> Evaluate(Scenario scenario, Device device, Model? model = null, RunControl? control = null)
    {
        Feasibility study = new Feasibility(scenario, device).WithDynamics(model, control);
        Schedule schedule = study.Schedule;
        return new OrderedDictionary<string, double?>
        {
            ["nuclei1"] = scenario.Dots[0].Nuclei,
            ["nuclei2"] = scenario.Dots[1].Nuclei,
            ["cycle_time_s"] = schedule.CycleTime.Seconds,
            ["entangling_time_s"] = schedule.EntanglingTime?.Seconds,
            ["lowest_delta"] = study.Dynamics!.LowestDelta,
            ["ready_time_s"] = study.ReadyCycle * schedule.CycleTime.Seconds,
            [Feasible] = study.IsFeasible ? 1 : 0,
        };
    }
}
