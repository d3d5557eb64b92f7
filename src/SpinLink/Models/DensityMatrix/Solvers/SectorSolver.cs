using SpinLink.Numerics;

namespace SpinLink.Models.DensityMatrix;

/// <summary>What is left of a sector once it is solved.</summary>
/// <param name="Readings">One for each output time that was reached, or one for the steady state.</param>
/// <param name="State">The last state, if the scenario asks for it.</param>
/// <param name="Cut">The cut.</param>
/// <param name="Size">Its size.</param>
/// <param name="Bounds">The value of <see cref="Readout.Bounds"/>.</param>
/// <param name="TruncationError">The error that the cut causes in this sector's observables.</param>
/// <param name="Solver">The preconditioner and the iterations of GMRES, if it was used.</param>
/// <param name="StopReason">Why there are fewer readings than times.</param>
internal sealed record SectorSolution(
    List<Reading> Readings, StateSector? State, Cut Cut, SectorSize Size, CollectiveMoments Bounds, double TruncationError,
    (Preconditioner Kind, int Iterations)? Solver, string? StopReason);

/// <summary>Solves a sector in ever wider cuts, until the cut no longer matters.</summary>
internal static class SectorSolver
{
    public const string Cancelled = "The run was cancelled.";

    /// <summary>An evolution that has to stop returns what it has; a steady state throws.</summary>
    public static SectorSolution Solve(SectorProblem problem, Workers workers, double memoryLimit, Action<double>? progress)
    {
        SectorSolution? best = null;
        for (Cut cut = problem.FirstCut; ;)
        {
            (SectorSystem System, SectorRun Run)? attempt = null;
            try
            {
                var system = new SectorSystem(problem, cut, workers, memoryLimit);
                attempt = (system, new(system, progress));
                attempt.Value.Run.Run();
                best = Summarize(system, attempt.Value.Run);
                if (!attempt.Value.Run.NeedsWiderCut)
                {
                    return best;
                }

                cut = attempt.Value.Run.WiderCut();
            }
            catch (Exception stop) when (problem.Question == Question.Evolution && stop is OperationCanceledException or UnsolvableException)
            {
                // The readings of a narrower cut carry its error with them, so they are worth keeping too.
                SectorSolution? latest = attempt is { } last ? Summarize(last.System, last.Run) : null;
                best = best is null || latest?.Readings.Count >= best.Readings.Count ? latest : best;
                best ??= new([], null, cut, problem.SizeOf(cut), default, 0, null, null);
                return best with { StopReason = stop is UnsolvableException ? stop.Message : Cancelled };
            }
        }
    }

    private static SectorSolution Summarize(SectorSystem system, SectorRun run) => new(
        run.Readings, run.State, system.Cut, system.Size, system.Readout.Bounds, run.TruncationError,
        run.Resolvent is { } resolvent ? (resolvent.Kind, resolvent.Iterations) : null, null);
}
