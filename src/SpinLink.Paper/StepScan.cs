namespace SpinLink.Paper;

/// <summary>The steady states of small uniform dots against k, in both the master equation and the exact channel.</summary>
internal sealed class StepScan
{
    private readonly int[] sizes;
    private readonly int[] ks;

    public StepScan(Lab lab, double strength, int[] sizes, int[] ks, params string[] observables)
    {
        (this.sizes, this.ks) = (sizes, ks);
        Snapshot[][] Solve(Model model) => [.. sizes.Select(n => ks.Select(k =>
            lab.Steady(model, Setups.Uniform(n, strength, k) with { ExtraObservables = observables }, ("nuclei", n), ("k", k))).ToArray())];
        (Master, Exact) = (Solve(Model.Master), Solve(Model.Exact));
    }

    /// <summary>For each size, the steady state at each k.</summary>
    public Snapshot[][] Master { get; }

    /// <inheritdoc cref="Master"/>
    public Snapshot[][] Exact { get; }

    public IEnumerable<Snapshot[]> Both => Master.Concat(Exact);

    /// <summary>Coloured circles for the master equation, and black crosses for the exact channel.</summary>
    public Panel Panel(string observable, params Layer[] under) => new(Axis.Log("$k$"), new(Symbols.Of(observable)), [
        .. under,
        .. Master.Select((run, i) => new Curve(ks.Reals(), run.Series(observable))
        {
            Marker = Marker.Circle, Color = Palette.Ordered(i, sizes.Length), Label = Invariant($"$N$ = {sizes[i]}"),
        }),
        .. Exact.Select(run => Curve.Points(ks.Reals(), run.Series(observable), Marker.Cross) with { Color = Palette.Black, Label = "exact" })]);
}
