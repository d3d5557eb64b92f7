using System.CommandLine;
using SpinLink.Devices;
using SpinLink.IO;

namespace SpinLink.Cli;

internal sealed class FeasibilityCommand : TaskCommand
{
    private readonly Option<string> report = new("--report")
    {
        HelpName = "FILE.html",
        Description = "Also write the study as one offline page with plots.",
    };

    private readonly Option<bool> noBudget = new("--no-budget")
    {
        Description = "Leave out the error budget, which solves the scenario twice more for each imperfection.",
    };

    private readonly Option<int?> placements = new("--placements")
    {
        HelpName = "N",
        Description =
            "Give statistics over N random placements of the isotopes. Each is a task, so they can resume or run on a cluster.",
    };

    public FeasibilityCommand()
        : base(
            "feasibility",
            "Judge a real device in real units: its schedule, the lowest delta and when, an error budget, and the shots "
            + "to measure it.",
            "spinlink feasibility examples/devices/gaas-uniform.toml",
            "spinlink feasibility examples/devices/gaas-uniform.toml --set device.transport_time=2ns --report report.html",
            "spinlink feasibility examples/devices/si-mos.toml --placements 6 --set solver.model=moments --out placements.csv")
    {
        TakeScenario();
        TakeOutput(".csv", ".json", ".h5");
        Add(report);
        Add(noBudget);
        Add(placements);
        Add(Plot);
        TakeJobOptions();
    }

    public override TaskList? Plan(Invocation run)
    {
        if (run.Get(report) is { } page)
        {
            run.CheckOutput("--report", page, [".html", ".htm"]);
        }

        return run.Get(placements) is { } count ? new PlacementTasks(run, count, html => WritePage(run, html)) : null;
    }

    protected override void RunSingle(Invocation run)
    {
        ResolvedScenario resolved = run.Resolve();
        var study = new Feasibility(resolved.Scenario, DeviceOf(resolved));
        try
        {
            if (resolved.Scenario.Dots.Count > 2)
            {
                run.Warn(
                    "Delta is a witness for two dots, so only the schedule is given; steady and evolve show the graph state.");
                return;
            }

            study = study.WithDynamics(resolved.Model, run.Control("dynamics"));
            study = study.WithMeasurement(run.Control("measurement"));
            study = run.Get(noBudget) ? study : study.WithBudget(run.Control("error budget"));
        }
        finally
        {
            // Whatever was worked out before a failure or Ctrl-C is still written.
            Emit(run, study, resolved.Model);
        }
    }

    private static Device DeviceOf(ResolvedScenario resolved) => resolved.Device ?? throw new InvalidScenarioException(
        "device.material", "it is missing; real times need a [device] table with material = \"GaAs\", \"Si\" or \"custom\"");

    private void Emit(Invocation run, Feasibility study, Model chosen)
    {
        run.Warn([.. study.Warnings, .. study.Dynamics?.Evolution.WarningsForUser ?? []]);
        (string Name, double? Value)[] figures = FeasibilityJson.Figures(study);
        run.Emit(new(text => FeasibilityText.Write(text, study), json => FeasibilityJson.Write(json, study, chosen, run.Warnings))
        {
            Table = () => new([.. figures.Select(figure => figure.Name)], [[.. figures.Select(figure => (object?)figure.Value)]]),
            Figure = () => study.Dynamics is null ? FeasibilityFigures.Device(study) : FeasibilityFigures.Dynamics(study),
        });
        WritePage(run, () => FeasibilityReport.Html(study, run.Document));
    }

    private void WritePage(Invocation run, Func<string> html)
    {
        if (run.Get(report) is { } page)
        {
            AtomicFile.WriteText(page, text => text.Write(html()));
        }
    }
}
