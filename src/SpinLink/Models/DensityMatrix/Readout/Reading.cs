namespace SpinLink.Models.DensityMatrix;

/// <summary>
/// What a state shows at one time, with its errors. The readings of a mixture's sectors add up to the mixture's.
/// </summary>
/// <param name="Moments">The moments behind the usual observables.</param>
/// <param name="Errors">The estimated absolute error of each.</param>
/// <param name="Measures">The observables on request.</param>
/// <param name="MeasureError">Their estimated error.</param>
internal sealed record Reading(CollectiveMoments Moments, CollectiveMoments Errors, StateMeasures Measures, double MeasureError)
{
    public static Reading operator +(Reading a, Reading b) =>
        new(a.Moments + b.Moments, a.Errors + b.Errors, a.Measures + b.Measures, a.MeasureError + b.MeasureError);

    public static Reading operator *(double weight, Reading a) =>
        new(weight * a.Moments, weight * a.Errors, weight * a.Measures, weight * a.MeasureError);

    /// <summary>
    /// The error of the least accurate usual observable, relative to the larger of 1 and its size. A witness whose denominator
    /// cannot be told from 0 does not exist, and does not count.
    /// </summary>
    public static double RelativeError(CollectiveMoments moments, CollectiveMoments errors, IReadOnlyList<Dot> dots) => Largest(
        errors.Jz1 / dots[0].MaxTotalSpin,
    errors.Jz2 / dots[1].MaxTotalSpin,
        2 * Math.Max(errors.WeightedJz1, errors.WeightedJz2),
        errors.VarianceJ / Math.Max(1, moments.VarianceJ),
        errors.VarianceA / Math.Max(1, moments.VarianceA),
        WitnessError(moments.VarianceA, errors.VarianceA, moments.WeightedJz1, moments.WeightedJz2,
            errors.WeightedJz1 + errors.WeightedJz2) ?? 0,
        WitnessError(moments.VarianceJ, errors.VarianceJ, moments.Jz1, moments.Jz2, errors.Jz1 + errors.Jz2) ?? 0);

    public double RelativeError(IReadOnlyList<Dot> dots) => Math.Max(MeasureError, RelativeError(Moments, Errors, dots));

    public Snapshot ToSnapshot(Scenario scenario)
    {
        OrderedDictionary<string, double?> values = Moments.ToObservables(scenario.Dots);
        if (WitnessError(0, 0, Moments.WeightedJz1, Moments.WeightedJz2, Errors.WeightedJz1 + Errors.WeightedJz2) is null)
        {
            values[Observable.Delta] = null;
        }

        if (WitnessError(0, 0, Moments.Jz1, Moments.Jz2, Errors.Jz1 + Errors.Jz2) is null)
        {
            values[Observable.DeltaEpr] = null;
        }

        foreach (string name in scenario.ExtraObservables)
        {
            values[name] = Measures[name] is var value && double.IsFinite(value) ? value : null;
        }

        return new(values);
    }

    private static double Largest(params ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Max(largest, value);
        }

        return largest;
    }

    private static double? WitnessError(double variance, double varianceError, double z1, double z2, double zError)
    {
        double polarization = Math.Abs(z1) + Math.Abs(z2), witness = 2 * variance / polarization;
        return polarization > (1000 * zError) + 1e-13
            ? ((2 * varianceError) + (witness * zError)) / polarization / Math.Max(1, witness)
            : null;
    }
}
