namespace SpinLink;

/// <summary>The cycles at which an evolution reports, in rising order.</summary>
public sealed class TimeGrid
{
    /// <summary>The latest cycle; whole numbers stay exact in double precision up to here.</summary>
    internal const double MaxCycle = 1e15;

    /// <summary>The most output times.</summary>
    internal const int MaxPoints = 100_000;

    private readonly bool isGenerated;

    private TimeGrid(IEnumerable<double> cycles, bool isGenerated)
    {
        Cycles = [.. cycles];
        this.isGenerated = isGenerated;
    }

    /// <summary>The cycles.</summary>
    public IReadOnlyList<double> Cycles { get; }

    /// <summary>Whether <see cref="InWholeCycles"/> succeeds.</summary>
    internal bool FitsWholeCycles => isGenerated || Cycles.All(double.IsInteger);

    /// <summary>Exactly these cycles, which must rise.</summary>
    public static TimeGrid At(params IReadOnlyList<double> cycles)
    {
        Require.That(cycles.Count is > 0 and <= MaxPoints, "time.cycles", cycles.Count, Invariant($"1 to {MaxPoints} times"));
        for (int i = 0; i < cycles.Count; i++)
        {
            Require.InRange("time.cycles", cycles[i], 0, MaxCycle);
            Require.That(i == 0 || cycles[i] > cycles[i - 1], "time.cycles", cycles[i], "each cycle once, in rising order");
        }

        return new(cycles, isGenerated: false);
    }

    /// <summary>Evenly spaced cycles from 0 to <paramref name="until"/>.</summary>
    public static TimeGrid Linear(double until, int points)
    {
        RequireRange(until, points);
        return new(
            Enumerable.Range(0, points).Select(i => i == points - 1 ? until : until * i / (points - 1)), isGenerated: true);
    }

    /// <summary>Cycles evenly spaced in the logarithm, from <paramref name="from"/> to <paramref name="until"/>.</summary>
    public static TimeGrid Log(double from, double until, int points)
    {
        RequireRange(until, points);
        Require.That(from > 0 && from < until, "time.from", from, "a number above 0 and below time.until");
        double decades = Math.Log10(until / from);
        return new(
            Enumerable.Range(0, points).Select(i => i == points - 1 ? until : from * Math.Pow(10, decades * i / (points - 1))),
            isGenerated: true);
    }

    /// <summary>The grid for a model that counts whole cycles. A linear or logarithmic grid is rounded.</summary>
    /// <exception cref="InvalidScenarioException">A cycle that was listed one by one is not whole.</exception>
    internal TimeGrid InWholeCycles()
    {
        foreach (double cycle in Cycles)
        {
            Require.That(
                isGenerated || double.IsInteger(cycle), "time.cycles", cycle,
                "whole numbers, since the exact model counts cycles");
        }

        return new(Cycles.Select(cycle => Math.Round(cycle)).Distinct(), isGenerated);
    }

    /// <summary>The whole cycles nearest to these, which may come in any order.</summary>
    internal static TimeGrid Near(IEnumerable<double> cycles) =>
        At([.. cycles.Select(cycle => Math.Round(cycle)).Distinct().Order()]);

    /// <summary>
    /// A logarithmic grid with whole cycles wherever it is sparse enough. It keeps its ends and its number of points.
    /// </summary>
    internal TimeGrid WholeWhereSparse() => new(
        Cycles.Select((cycle, i) => i > 0 && i < Cycles.Count - 1 && cycle - Cycles[i - 1] >= 2 ? Math.Round(cycle) : cycle),
        isGenerated);

    private static void RequireRange(double until, int points)
    {
        Require.That(until is > 0 and <= MaxCycle, "time.until", until, Invariant($"a number above 0, up to {MaxCycle:G3}"));
        Require.InRange("time.points", points, 2, MaxPoints);
    }
}
