namespace SpinLink.Paper;

/// <summary>The steps of a standard cycle as the rows of the paper's two protocol tables.</summary>
internal static class StepTable
{
    private static readonly (int J, int L)[] Pairs = [(0, 0), (0, 1), (1, 1)];

    /// <param name="lab">Records the steps.</param>
    /// <param name="protocol">The cycle.</param>
    /// <param name="symbols">For each step, the formula of its dwell angle in each dot; null where it skips the dot.</param>
    public static string[][] Of(Lab lab, Protocol protocol, params (string? First, string? Second)[] symbols)
    {
        List<string[]> rows = [["Steps", "Electron", "$g_1τ_1$", "$g_2τ_2$"]];
        int first = 1;
        foreach ((ProtocolStep step, (string? First, string? Second) symbol) in protocol.Steps.Zip(symbols))
        {
            bool isUp = step.Electron == Electron.Up;
            lab.Record(
                ("first_step", first), ("repeat", step.Repeat), ("electron", isUp ? "up" : "down"), ("dwell1", step.Dwell[0]),
                ("dwell2", step.Dwell[1]));
            string steps = step.Repeat == 1 ? Invariant($"{first}") : Invariant($"{first} to {first + step.Repeat - 1}");
            rows.Add([steps, isUp ? "↑" : "↓", Dwell(symbol.First, step.Dwell[0]), Dwell(symbol.Second, step.Dwell[1])]);
            first += step.Repeat;
        }

        return [.. rows];
    }

    public static Figure Picture(Protocol protocol)
    {
        Panel timeline = ScenarioFigures.Timeline(protocol);
        return new(timeline with { Y = timeline.Y with { Max = 1.5 } })
        {
            PanelWidth = 360,
            PanelHeight = 95,
            SharesLegend = true,
        };
    }

    /// <summary>The largest gap between a cycle's rates and the given 11, 12 and 22 ones, relative to the first.</summary>
    public static double RateError(CycleRates rates, double[] raising, double[] lowering) => LargestGap(
        [.. Pairs.Select(pair => rates.Raising(pair.J, pair.L)), .. Pairs.Select(pair => rates.Lowering(pair.J, pair.L))],
        [.. raising, .. lowering]) / raising[0];

    private static string Dwell(string? symbol, double angle) => symbol is null ? Number(angle) : $"{symbol} = {Number(angle)}";
}
