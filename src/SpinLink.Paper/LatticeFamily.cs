namespace SpinLink.Paper;

/// <summary>The lattice of figure 4, solved for each of <see cref="Setups.Spreads"/>.</summary>
internal sealed class LatticeFamily(Lab lab)
{
    public Evolution[] Evolutions { get; } =
        [.. Setups.Spreads.Select(spread => lab.Evolve(Model.Moments, Setups.Lattice(spread), ("spread", spread)))];

    public Snapshot[] Steadies { get; } =
        [.. Setups.Spreads.Select(spread => lab.Steady(Model.Moments, Setups.Lattice(spread), ("spread", spread)))];

    /// <summary>One observable against cycles, coloured by the spread, over the given layers.</summary>
    public Panel Panel(string observable, params Layer[] under) => new(Axis.Log("cycles"), new(Symbols.Of(observable)), [
        .. under,
        .. Evolutions.Select((evolution, i) => evolution.Curve(observable) with
        {
            Color = Palette.Ordered(i, Evolutions.Length),
            Label = $"$c$ = {Number(Setups.Spreads[i])}",
        })]);
}
