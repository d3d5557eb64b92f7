namespace SpinLink.Paper;

/// <summary>The steady states of small uniform dots against k, in both the master equation and the exact channel.</summary>
internal sealed class StepScan
{
    private readonly int[] sizes;
    private readonly int[] ks;

    public StepScan(Lab lab, double strength, int[] sizes, int[] ks, Func<int, string[]> observables)
    {
        (this.sizes, this.ks) = (sizes, ks);
        Snapshot[][] Solve(Model model) => [.. sizes.Select(n => ks.Select(k =>
            lab.Steady(
                model,
                Setups.Uniform(n, strength, k) with { ExtraObservables = observables(n) },
                ("nuclei", n),
                ("k", k))).ToArray())];
        (Master, Exact) = (Solve(Model.Master), Solve(Model.Exact));
    }

    /// <summary>For each size, the steady state at each k.</summary>
    public Snapshot[][] Master { get; }

    /// <inheritdoc cref="Master"/>
    public Snapshot[][] Exact { get; }

    public IEnumerable<Snapshot[]> Both => Master.Concat(Exact);

    /// <summary>Lines for the master equation and circles for the exact channel, coloured by the size.</summary>
    public Panel Panel(string observable, params Layer[] under) => new(Axis.Log("$k$"), new(Symbols.Of(observable)), [
        .. under,
        .. sizes.Index().Where(size => Master[size.Index][0].Values.ContainsKey(observable)).SelectMany(size => new[]
        {
            new Curve(ks.Reals(), Master[size.Index].Series(observable)) { Label = Invariant($"$N$ = {size.Item}") },
            Curve.Points(ks.Reals(), Exact[size.Index].Series(observable)) with { IsHollow = true },
        }.Select(curve => curve with { Color = Palette.Ordered(size.Index, sizes.Length) })),
        new Curve([], []) { Color = Palette.Black, Label = "master" },
        Curve.Points([], []) with { IsHollow = true, Color = Palette.Black, Label = "exact" }]);
}
