namespace SpinLink;

/// <summary>What neither of the models for large ensembles, <c>moments</c> and <c>gaussian</c>, can carry.</summary>
internal static class SecondOrderRefusal
{
    /// <summary>The reason, and what to try; null if there is none.</summary>
    public static string? Of(Scenario scenario)
    {
        if (scenario.Solver.IsSampled)
        {
            return "it has no trajectories. Leave out solver.trajectories and solver.target_error, or try the exact or master "
                + "model.";
        }

        return scenario.Rates().HasKnightField
            ? "the cycle leaves a Knight field. Add steps that cancel it, so that each dot's dwell angles of up and down "
                + "electrons add up to the same, or try the exact or master model."
            : null;
    }
}
