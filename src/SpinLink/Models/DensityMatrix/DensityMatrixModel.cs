using SpinLink.Models.Trajectories;

namespace SpinLink.Models.DensityMatrix;

/// <summary>The models <c>exact</c> and <c>master</c>, which differ only in their generator.</summary>
internal sealed class DensityMatrixModel(bool isExact) : Model(isExact ? "exact" : "master", isApproximate: !isExact)
{
    // A few excitations among more spins than this, in both dots, already make a block that no memory holds.
    private const int MostSpins = 200;

    private const double CountableUnknowns = 1e30;
    private const string Uncountable =
        "the density matrix would have more than 1e30 unknowns. Try solver.model = \"moments\" or \"gaussian\".";

    // An error estimate above this is no answer.
    private const double LargestError = 1e-2;

    // However light a sector is, it is solved to this tolerance.
    private const double RoughestSector = 1e-4;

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
        if (list.Sectors.Count == 0)
        {
            string excess = Invariant($"the initial state has more than {SectorList.MostSectors} sectors of total spins.");
            return Assessment.Refuse(this, $"{excess} {UnsolvableException.CheaperModels}");
        }

        if (isExact && HasWildJitter(scenario, list.Sectors[0]))
        {
            return Assessment.Refuse(
                this, "the jitter turns the electron by whole circles. Check that noise.jitter is an angle.");
        }

        // Every so many of a long list stand for the rest.
        int stride = 1 + (list.Sectors.Count / 500);
        double unknowns = 0, bytes = 0, operations = 0;
        foreach (SectorProblem problem in Problems(scenario, list, question, stride))
        {
            SectorSize size = problem.SizeOf(problem.FirstCut);
            var costs = new SolverCosts(problem, size);
            unknowns += stride * size.Unknowns;
            operations += stride * (costs.Total + 2e6);
            bytes = Math.Max(bytes, costs.Bytes);
        }

        return unknowns < CountableUnknowns
            ? new(this, null, unknowns, bytes, operations * SolverCosts.SecondsPerOperation)
            : Assessment.Refuse(this, Uncountable);
    }

    private protected override SteadySolution SteadyStateCore(Scenario scenario, RunControl control)
    {
        if (scenario.Solver.IsSampled)
        {
            return Sampler.SteadyState(this, scenario, control);
        }

        MixtureRun run = Run(scenario, Question.SteadyState, control);
        double error = run.Readings[0].RelativeError(scenario.Dots);
        if (error <= LargestError)
        {
            Snapshot observables = run.Readings[0].ToSnapshot(scenario);
            return RunReport.Annotate(new SteadySolution(scenario, this, RunReport.Method(run), error, observables), run);
        }

        double lifetime = 1 / run.Problems.Min(problem => problem.Relaxation.SlowestRate);
        throw new UnsolvableException(
            Invariant($"The {Name} model found no steady state that it can vouch for: its error estimate is {error:G2}. ")
            + Invariant($"The slowest mode lives for some {lifetime:G2} cycles or never decays. Try evolve, ")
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
            stopReason ??=
                Invariant($"The {Name} model cannot vouch for cycle {scenario.Time.Cycles[valid.Length]:G6} and later, ")
                + Invariant($"where its error estimate passes {LargestError}. ")
                + "Try fewer cycles, or solver.model = \"moments\" or \"gaussian\".";
        }

        Snapshot[] snapshots = [.. valid.Select(reading => reading.ToSnapshot(scenario))];
        var evolution = new Evolution(scenario, this, RunReport.Method(run), error, snapshots) { StopReason = stopReason };
        return RunReport.Annotate(evolution, run);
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
            : dephases ? $"dephasing tells all nuclei apart, so {Uncountable}"
            : Uncountable;
    }

    private static bool HasWildJitter(Scenario scenario, Sector sector) =>
        scenario.Protocol.Steps.Any(step => sector.Dots.Index().Any(
            dot => !JitterRule.Exists(scenario.Noise.JitterOf(step, dot.Index), dot.Item.Spins)));

    /// <summary>Each sector may add the same to the mixture's error, so a light one may be rough.</summary>
    private IEnumerable<SectorProblem> Problems(Scenario scenario, SectorList list, Question question, int stride)
    {
        double tolerance = scenario.Solver.Tolerance;
        foreach (Sector sector in list.Sectors.Where((_, index) => index % stride == 0))
        {
            double own = Math.Min(Math.Max(RoughestSector, tolerance), tolerance / (sector.Weight * list.Sectors.Count));
            yield return new(scenario, sector, isExact, question, own);
        }
    }

    private MixtureRun Run(Scenario scenario, Question question, RunControl control)
    {
        var list = new SectorList(scenario);
        return new(list, [.. Problems(scenario, list, question, stride: 1)], control);
    }
}
