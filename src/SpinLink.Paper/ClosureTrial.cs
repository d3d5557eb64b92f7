namespace SpinLink.Paper;

/// <summary>Several closures of the moment equations beside the master equation that they approximate.</summary>
internal sealed class ClosureTrial
{
    // A scheme keeps its colour and symbol from figure to figure, with or without the zz equations.
    private static readonly (string Label, int Color, Marker Marker, Closure[] Closures)[] Styles =
    [
        ("spin temperature", 5, Marker.Cross, [Closure.SpinTemperature]),
        ("boson", 3, Marker.Diamond, [Closure.Boson]),
        ("Hartree", 2, Marker.Triangle, [Closure.Hartree, Closure.HartreeNoZz, Closure.CrossHartree]),
        ("Wick", 1, Marker.Square, [Closure.Wick, Closure.WickNoZz]),
        ("spin", 0, Marker.Circle, [Closure.Spin, Closure.SpinNoZz]),
        ("half-Hartree", 1, Marker.Square, [Closure.HalfHartree]),
        ("majority", 4, Marker.Cross, [Closure.Majority]),
        ("z-rules", 0, Marker.Circle, [Closure.ZRules]),
    ];

    private readonly OrderedDictionary<Closure, Evolution> runs = [];

    public ClosureTrial(Lab lab, Scenario scenario, params Closure[] closures)
    {
        Tag nuclei = ("nuclei", scenario.Dots[0].Nuclei);
        Master = lab.Evolve(Model.Master, scenario, nuclei);
        foreach (Closure closure in closures)
        {
            runs[closure] = lab.Evolve(Model.Moments, scenario.ClosedBy(closure), nuclei);
        }
    }

    public Evolution Master { get; }

    public IEnumerable<Closure> Closures => runs.Keys;

    public Evolution this[Closure closure] => runs[closure];

    public static string NameOf(Closure closure) => StyleOf(closure).Label;

    /// <summary>A closure's largest gap to the master equation; infinite if it breaks down on the way.</summary>
    public double Error(Closure closure, string observable) => runs[closure].StopReason is null
        ? LargestGap(runs[closure].Series(observable), Master.Series(observable))
        : double.PositiveInfinity;

    public Closure Best(string observable) => Closures.MinBy(closure => Error(closure, observable))!;

    /// <summary>The errors of all closures, least first, in words.</summary>
    public string Ranking(string observable) => string.Join(
        ", ", Closures.OrderBy(closure => Error(closure, observable)).Select(closure =>
        $"{NameOf(closure)} {(runs[closure].StopReason is null ? Number(Error(closure, observable), 2) : "breaks down")}"));

    /// <summary>Markers for the closures, under a dashed line for the master equation.</summary>
    public Panel Panel(string observable) => new(new("cycles"), new(Symbols.Of(observable)), [
        .. runs.Select(run =>
        {
            (string label, int color, Marker marker, _) = StyleOf(run.Key);
            return Curve.Points(run.Value.Cycles, run.Value.Series(observable), marker) with
            {
                IsHollow = true,
                Color = Palette.Kind(color),
                Label = label,
            };
        }),
        Master.Curve(observable) with { Stroke = Stroke.Dashed, Color = Palette.Black, Label = "master" }]);

    private static (string Label, int Color, Marker Marker, Closure[] Closures) StyleOf(Closure closure) =>
        Styles.First(style => style.Closures.Contains(closure));
}
