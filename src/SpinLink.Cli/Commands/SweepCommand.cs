using System.CommandLine;
using SpinLink.IO;
using SpinLink.IO.Sweeps;
using SpinLink.Studies;

namespace SpinLink.Cli;

internal sealed class SweepCommand : TaskCommand
{
    private static readonly string[] Figures =
    [
        "cycle", "time_s", "cycle_time_s", "entangling_time_s", "near_lowest_cycle", "entangled_from", "entangled_until",
        "entangled_cycles", "relaxation_cycles", "stabilization_cycles", "error_estimate",
    ];

    private readonly Option<string[]> vary = new("--vary")
    {
        HelpName = "KEY=VALUES",
        Description =
            "A key and its values: a,b,c or from:to:points[:log], with units if the key has them. Repeat it for a grid.",
        Required = true,
    };

    private readonly Option<string> at = CycleCount.NewOption(
        "--at", "Report the state after this many cycles, not the steady state.");
    private readonly Option<bool> lowest = new("--lowest")
    {
        Description = "Report the state of lowest delta over all times, and the time scales.",
    };
    private readonly Option<string> within = CycleCount.NewOption(
        "--within", "Like --lowest, but look no further than this many cycles.");
    private readonly Option<string> observable = new("--observable")
    {
        HelpName = "NAME",
        Description = "The column to plot; delta by default.",
    };

    public SweepCommand()
        : base(
            "sweep",
            "Solve a grid of scenarios. A point that fails gets its reason in the status column. With --out, a stopped sweep "
            + "resumes when the command is run again.",
            "spinlink sweep examples/uniform.toml --vary dot1.nuclei=4,8,16",
            "spinlink sweep examples/noisy.toml --vary protocol.ratio=0.05:0.95:19 --vary noise.phase_flip=0:0.1:11 "
            + "--out map.csv --plot map.png",
            "spinlink sweep examples/lattice.toml --vary dot1.lattice.spread=2:10:3:log --within 1e6",
            "spinlink sweep examples/noisy.toml --vary protocol.k=1:20:20 --slurm --time 30 --dry-run")
    {
        TakeScenario();
        Array.ForEach<Option>([vary, at, lowest, within, observable], Add);
        TakeOutput(".csv", ".json", ".h5");
        Add(Plot);
        TakeJobOptions();
    }

    public override TaskList Plan(Invocation run)
    {
        (CycleCount? fixedTime, CycleCount? limit) = (CycleCount.Read(run, at), CycleCount.Read(run, within));
        bool anyTime = run.Get(lowest);
        if (fixedTime is not null && (limit is not null || anyTime))
        {
            throw new InvalidScenarioException(at.Name, $"it cannot go with {lowest.Name} or {within.Name}");
        }

        var grid = new SweepGrid(run.Document, run.Get(vary)!);
        bool variesTime = grid.Keys.Any(key => key.Key is "time.cycles" or "time.until");
        if (variesTime && (fixedTime is not null || limit is not null || anyTime))
        {
            throw new InvalidScenarioException(
                vary.Name, $"a varied time cannot go with {at.Name}, {lowest.Name} or {within.Name}");
        }

        Criterion CriterionOf(ResolvedScenario resolved) => fixedTime is not null ? Criterion.At(fixedTime.For(resolved))
            : limit is not null || anyTime ? Criterion.LowestDelta(limit?.For(resolved))
            : variesTime ? Criterion.At(Math.Round(resolved.Scenario.Time!.Cycles[^1]))
            : Criterion.Steady;

        grid.NameDataFiles();
        ResolvedScenario first = StudyPoint.FirstValid(grid.Probes().Select(grid.DocumentAt), grid.Keys, fixedTime ?? limit);
        string shown = StudyPoint.ObservableOf(run.Get(observable), first.Scenario.Dots.Count, Figures);
        return new SweepTasks(grid, CriterionOf, shown, first);
    }
}
