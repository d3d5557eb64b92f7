using SpinLink.Models.Trajectories;

namespace SpinLink.Models.DensityMatrix;

/// <summary>The models <c>exact</c> and <c>master</c>, which differ only in their generator.</summary>
internal sealed class DensityMatrixModel(bool isExact) : Model(isExact ? "exact" : "master", isApproximate: !isExact)
{
    // One excitation among more spins than this, in both dots, already makes a block that no memory holds.
    private const int MostSpins = 200;

    // An error estimate above this is no answer.
    private const double LargestError = 1e-2;

    private protected override TimeGrid Align(TimeGrid time) => isExact ? time.InWholeCycles() : time;

    private protected override Assessment AssessCore(Scenario scenario, Question question)
    {
        if (scenario.Solver.IsSampled)
        {
            return Sampler.Assess(this, scenario, question);
        }

        if (Refusal(scenario) is { } refusal)
        {
            return Assessment.Refuse(this, refusal);
        }

        var list = new SectorList(scenario);
        if (list.IsTooLong)
        {
            return Assessment.Refuse(
                this, Invariant($"the initial state has more than {SectorList.MostSectors} sectors of total spins. {UnsolvableException.CheaperModels}"));
        }

        // Every so many of a long list stand for the rest.
        int stride = 1 + (list.Sectors.Count / 500);
        double unknowns = 0, bytes = 0, operations = 0;
        foreach (SectorProblem problem in Problems(scenario, list, question, stride))
        {
            if (isExact && HasWildJitter(scenario, problem.Sector))
            {
                return Assessment.Refuse(this, "the jitter turns the electron through several whole circles. Check that noise.jitter is an angle.");
            }

            SectorSize size = problem.SizeOf(problem.FirstCut);
            var costs = new SolverCosts(problem, size);
            (unknowns, bytes, operations) = (unknowns + (stride * size.Unknowns), Math.Max(bytes, costs.Bytes), operations + (stride * (costs.Total + 2e6)));
        }

        return new(this, null, unknowns, bytes, operations * SolverCosts.SecondsPerOperation);
    }

    private protected override SteadySolution SteadyStateCore(Scenario scenario, RunControl control)
    {
        if (scenario.Solver.IsSampled)
        {
            return Sampler.SteadyState(this, scenario, control);
        }

        MixtureRun run = Run(scenario, Question.SteadyState, control);
        double error = run.Readings[0].RelativeError(scenario.Dots);
        return error <= LargestError
            ? RunReport.Annotate(new SteadySolution(scenario, this, RunReport.Method(run), error, run.Readings[0].ToSnapshot(scenario)), run)
            : throw new UnsolvableException(
                Invariant($"The {Name} model found no steady state that it can vouch for: its error estimate is {error:G2}. The slowest mode ")
                + Invariant($"lives for some {1 / run.Problems.Min(problem => problem.Relaxation.SlowestRate):G2} cycles or never decays. Try evolve, ")
                + "make nearly equal couplings equal, or try solver.model = \"moments\" or \"gaussian\".");
    }

    private protected override Evolution EvolveCore(Scenario scenario, RunControl control)
    {
        if (scenario.Solver.IsSampled)
        {
            return Sampler.Evolve(this, scenario, control);
        }

        MixtureRun run = Run(scenario, Question.Evolution, control);
        Reading[] valid = [.. run.Readings.TakeWhile(reading => reading.RelativeError(scenario.Dots) <= LargestError)];
        double error = valid.Select(reading => reading.RelativeError(scenario.Dots)).DefaultIfEmpty().Max();
        string? stopReason = run.Solutions.Select(solution => solution.StopReason).FirstOrDefault(reason => reason is not null);
        if (valid.Length < scenario.Time!.Cycles.Count)
        {
            stopReason ??= Invariant($"The {Name} model cannot vouch for cycle {scenario.Time.Cycles[valid.Length]:G6} and later, where its error ")
                + Invariant($"estimate passes {LargestError}. Try fewer cycles, or solver.model = \"moments\" or \"gaussian\".");
        }

        Snapshot[] snapshots = [.. valid.Select(reading => reading.ToSnapshot(scenario))];
        return RunReport.Annotate(new Evolution(scenario, this, RunReport.Method(run), error, snapshots) { StopReason = stopReason }, run);
    }

    private static string? Refusal(Scenario scenario)
    {
        if (scenario.Dots.Count > 2)
        {
            return "it describes two dots only. Try solver.model = \"gaussian\".";
        }

        bool dephases = scenario.Noise.Dephasing > 0;
        int spins = scenario.Dots.Max(dot => dephases ? dot.Nuclei : dot.Shells.Count);
        return spins <= MostSpins ? InitialMixtures.Refusal(scenario)
            : Invariant($"{(dephases ? "dephasing makes" : "the distinct couplings make")} {spins} separate spins in a dot, so the density matrix ")
                + Invariant($"would need about 1e{Math.Floor(spins * Math.Log10(16)):F0} bytes. {UnsolvableException.CheaperModels}");
    }

    private static bool HasWildJitter(Scenario scenario, Sector sector) => sector.Dots.Index().Any(dot => dot.Item.Spins.Length > 1
        && scenario.Protocol.Steps.Max(step => scenario.Noise.JitterOf(step, dot.Index)) * HyperfineSpectrum.Width(dot.Item.Spins) > JitterRule.LargestSpread);

    /// <summary>Each sector may add the same to the mixture's error, so a light one may be rough.</summary>
    private SectorProblem[] Problems(Scenario scenario, SectorList list, Question question, int stride) =>
    [
        .. list.Sectors.Where((_, index) => index % stride == 0).Select(sector => new SectorProblem(
            scenario, sector, isExact, question, Math.Min(Math.Max(1e-4, scenario.Solver.Tolerance), scenario.Solver.Tolerance / (sector.Weight * list.Sectors.Count)))),
    ];

    private MixtureRun Run(Scenario scenario, Question question, RunControl control)
    {
        var list = new SectorList(scenario);
        return new(list, Problems(scenario, list, question, stride: 1), control);
    }
}
