namespace SpinLink;

/// <summary>The limits that the models of second order in the dwell angles share.</summary>
internal static class SecondOrderLimits
{
    // The flip probability falls as sinc² of half this phase, so by 8 % here.
    private const double LargestOverhauserPhase = 1;

    /// <summary>A new list, with a warning if a dwell is too long for the expansion.</summary>
    public static List<string> Warnings(Scenario scenario)
    {
        double phase = 0;
        for (int j = 0; j < scenario.Dots.Count; j++)
        {
            double field = scenario.Dots[j].Spin * scenario.Dots[j].Shells.Sum(shell => shell.Count * shell.Coupling);
            foreach (ProtocolStep step in scenario.Protocol.Steps)
            {
                phase = Math.Max(phase, field * double.Hypot(step.Dwell[j], scenario.Noise.JitterOf(step, j)));
            }
        }

        return phase <= LargestOverhauserPhase ? [] :
        [
            Invariant($"In its longest dwell the electron precesses by up to {phase:G3} rad in the Overhauser field, but this model assumes ")
                + "well under 1 rad and overstates the flips. Shorten the dwells, or check with the exact model.",
        ];
    }

    /// <summary>Why neither <c>moments</c> nor <c>gaussian</c> can carry the scenario, and what to try; null if there is no such reason.</summary>
    public static string? LargeEnsembleRefusal(Scenario scenario)
    {
        if (scenario.Solver.IsSampled)
        {
            return "it has no trajectories. Leave out solver.trajectories and solver.target_error, or try the exact or master model.";
        }

        return scenario.Rates().HasKnightField
            ? "the cycle leaves a Knight field. Add steps that cancel it, so that each dot's dwell angles of up and down "
                + "electrons add up to the same, or try the exact or master model."
            : null;
    }
}
