using SpinLink.Numerics;

namespace SpinLink.Models.DensityMatrix;

/// <summary>One attempt at a sector, within one cut: it solves, checks the state, and takes the readings with their errors.</summary>
internal sealed class SectorRun(SectorSystem system, Action<double>? progress)
{
    // The observables on request change by up to about this much for an error of norm 1 in the state.
    private const double MeasureSensitivity = 30;

    private readonly SectorProblem problem = system.Problem;
    private readonly EdgePopulations edges = new();
    private readonly double[] edgeErrors = new double[Cut.Edges];
    private readonly double[] edgeCoherences = new double[Cut.Edges];

    public List<Reading> Readings { get; } = [];

    /// <summary>The state of the last reading, if the scenario asks for it.</summary>
    public StateSector? State { get; private set; }

    /// <summary>The largest error in an observable that the cut causes.</summary>
    public double TruncationError { get; private set; }

    /// <summary>The linear solver, if one was needed.</summary>
    public Resolvent? Resolvent { get; private set; }

    /// <summary>Whether the cut is too tight, so that the run must be repeated; it may then have stopped early.</summary>
    public bool NeedsWiderCut => TruncationError > 0.75 * problem.Tolerance;

    /// <summary>
    /// The share of a solver's error that the moments see. In large dots that error is spread over the D² elements of each block, of
    /// which the moments read about D.
    /// </summary>
    private double SeenShare => system.Costs.IsBosonic ? 1 / Math.Sqrt(system.Basis.Blocks[system.Basis.LargestFirst[0]].Size) : 1;

    private bool WantsMeasures => problem.Scenario.ExtraObservables.Count > 0;

    public void Run()
    {
        if (problem.IsStationary)
        {
            FindStationaryState();
        }
        else
        {
            Evolve();
        }
    }

    public Cut WiderCut() => CutPlanner.Grow(problem.Sector, system.Cut, edges, [.. edgeErrors.Select(error => error / (problem.Tolerance / 8))]);

    /// <summary>The x in <c>G (ρ + x) = 0</c>. The allowed error depends on the answer, so a second round may follow.</summary>
    private void FindStationaryState()
    {
        double[] drift = new double[system.Basis.Length], change = new double[system.Basis.Length];
        Resolvent = new(system);
        Resolvent.Prepare(0, double.PositiveInfinity);
        double error = double.PositiveInfinity;
        for (int round = 0; round < 2 && !(error <= 4 * AllowedStateError()); round++)
        {
            system.Generator.Apply(system.State, drift);
            error = Resolvent.Solve(drift, change, AllowedStateError());
            VectorOps.AddScaled(1, change, system.State);
            system.Normalize();
        }

        Read(system.Readout.Of(system.State), system.State, error, double.PositiveInfinity, isLast: true);
        RequirePositive(system.State, error);
    }

    private void Evolve()
    {
        IReadOnlyList<double> times = problem.Times;
        var propagator = new Propagator(system, progress);
        double[] output = new double[system.Basis.Length];
        if (times[0] == 0)
        {
            Read(system.Readout.Of(system.State), system.State, 0, 0, isLast: times.Count == 1);
        }

        while (Readings.Count < times.Count && TruncationError < 1000 * problem.Tolerance && !HasSettled())
        {
            double until = problem.Question == Question.Evolution ? times[^1] : times[Math.Max(1, Readings.Count)];
            KrylovStep step = propagator.Next(until, AllowedStateError() / 2);
            double start = propagator.Time, error = propagator.Error + step.Error;
            double[] initial = system.Readout.Of(system.State);
            double[][] slopes = [.. Enumerable.Range(0, step.Dimension).Select(i => system.Readout.Of(step.Basis[i]))];

            // The edges are watched between the output times too.
            for (int halvings = 3; halvings >= 0 && system.Size.IsCut; halvings--)
            {
                double elapsed = Math.Floor(Math.ScaleB(step.Duration, -halvings));
                AssessCut(Values(step.Flow.At(elapsed)), null, start + elapsed);
            }

            while (Readings.Count < times.Count && times[Readings.Count] - start <= step.Duration)
            {
                double[] weights = step.Flow.At(times[Readings.Count] - start), values = Values(weights);
                bool isLast = Readings.Count == times.Count - 1 || problem.Question == Question.SteadyState;
                if (WantsMeasures || isLast)
                {
                    system.State.CopyTo(output);
                    step.Basis.AddCombination(weights.AsSpan(0, step.Dimension), output);
                    VectorOps.Scale(1 / values[0], output);
                }

                Read(values, output, error, times[Readings.Count], isLast);
            }

            propagator.Commit(step, until);
            Resolvent = propagator.Resolvent;
            RequirePositive(system.State, error);

            double[] Values(double[] weights)
            {
                double[] values = [.. initial];
                for (int i = 0; i < slopes.Length; i++)
                {
                    VectorOps.AddScaled(weights[i], slopes[i], values);
                }

                return values;
            }
        }

        if (problem.Question == Question.SteadyState && Readings.Count > 1)
        {
            Reading settled = Readings[^1] with { Errors = Readings[^1].Errors + LastChange(), MeasureError = Readings[^1].MeasureError + LastMeasureChange() };
            Readings.Clear();
            Readings.Add(settled);
        }
    }

    private bool HasSettled() => problem.Question == Question.SteadyState && Readings.Count > 1
        && Math.Max(LastMeasureChange(), Reading.RelativeError(Readings[^1].Moments, LastChange(), problem.Scenario.Dots))
            <= Math.Max(problem.Tolerance / 2, Readings[^1].RelativeError(problem.Scenario.Dots));

    private CollectiveMoments LastChange() => (Readings[^1].Moments + (-1 * Readings[^2].Moments)).Abs();

    private double LastMeasureChange() => problem.Scenario.ExtraObservables
        .Select(name => Math.Abs(Readings[^1].Measures[name] - Readings[^2].Measures[name])).Where(double.IsFinite).DefaultIfEmpty().Max();

    /// <summary>The error in the observables for an error of norm 1 in the state.</summary>
    private double Sensitivity(ReadOnlySpan<double> values)
    {
        // A sector of a mixture may have no polarisation of its own; the cap keeps its witness from asking for the impossible.
        const double Small = 1e-20;
        CollectiveMoments bounds = system.Readout.Bounds;
        double sensitivity = Reading.RelativeError(Readout.Moments(values), Small * bounds, problem.Scenario.Dots) / Small;
        return Math.Clamp(sensitivity, WantsMeasures ? MeasureSensitivity : 1, 300 * (1 + bounds.VarianceA));
    }

    private double AllowedStateError() =>
        problem.Tolerance / Math.Max(SeenShare * Sensitivity(system.Readout.Of(system.State)), WantsMeasures ? MeasureSensitivity : 1) / 4;

    /// <summary>Updates the truncation error, and returns its norm in the state.</summary>
    private double AssessCut(double[] values, double[]? state, double time)
    {
        if (!system.Size.IsCut)
        {
            return 0;
        }

        edges.Include(Readout.Edges(values));
        double sensitivity = Sensitivity(values), total = 0;
        for (int edge = 0; edge < Cut.Edges; edge++)
        {
            if (system.Cut.Truncates(problem.Sector, edge))
            {
                double error = system.MissingAtStart + (edges[edge] * CutPlanner.Leverage(system.Cut[edge], problem.Relaxation, time));
                edgeCoherences[edge] = state is not null && WantsMeasures ? 3 * system.Readout.EdgeCoherence(state, edge) : 0;
                edgeErrors[edge] = Math.Max(edgeErrors[edge], (sensitivity * error) + edgeCoherences[edge]);
                total += error;
            }
        }

        TruncationError = edgeErrors.Sum();
        return total;
    }

    private void Read(double[] values, double[] state, double solverError, double time, bool isLast)
    {
        double cutError = AssessCut(values, state, time) + 1e-16;
        Readings.Add(new(
            Readout.Moments(values),
            ((SeenShare * solverError) + cutError) * system.Readout.Bounds,
            WantsMeasures ? StateMeasures.Of(problem.Scenario, system.Basis, state, system.Workers) : StateMeasures.None,
            WantsMeasures ? (MeasureSensitivity * (solverError + cutError)) + edgeCoherences.Sum() : 0));
        State = isLast && problem.Scenario.KeepState ? StateBlocks.Export(system.Basis, state, problem.Sector.Weight) : null;
    }

    /// <summary>The cut generator is physical too, so a negative eigenvalue beyond the solver's error means that the estimate is wrong.</summary>
    private void RequirePositive(double[] state, double error)
    {
        if (!StateBlocks.ArePositive(system.Basis, state, (10 * error) + 1e-12, system.Workers))
        {
            throw new UnsolvableException(
                "The density matrix has a negative eigenvalue beyond its estimated error, so the solver cannot vouch for it. "
                + "Try a smaller solver.tolerance, or another model.");
        }
    }
}
