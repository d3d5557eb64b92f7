using System.Text.Json;
using SpinLink.IO;
using SpinLink.IO.Hdf5;
using SpinLink.IO.Jobs;
using SpinLink.IO.Plots;
using SpinLink.IO.Sweeps;
using SpinLink.Studies;

namespace SpinLink.Cli;

/// <summary>A sweep, one point to a task. The first valid point stands for the scenario in the result.</summary>
internal sealed class SweepTasks(
    SweepGrid grid, Func<ResolvedScenario, Criterion> criterion, string observable, ResolvedScenario first)
    : TaskList
{
    private const int RowsBesideFile = 25;

    public override int Count => grid.Count;

    public override string Noun => "points";

    public override TaskResult Run(int task, RunControl control)
    {
        ResolvedScenario? resolved = null;
        SweepPoint point = Sweep.Solve(
            () => StudyPoint.Of(resolved = grid.DocumentAt(task).Resolve(), criterion(resolved), observable), control);
        return SweepTable.Row(point, resolved);
    }

    public override void Emit(Invocation run, TaskStore finished)
    {
        var table = new SweepTable(grid, finished);
        var summary = SweepSummary.Of(finished);
        run.Warn(summary.Warnings);
        void WriteHeader(Utf8JsonWriter json)
        {
            json.WriteString("model", summary.Models is [var only] ? only : first.Model.Name);
            json.WriteStrings("warnings", run.Warnings);
            ScenarioJson.Write(json, first.Scenario, first.Model);
        }

        void WriteText(TextWriter text)
        {
            int rows = run.OutFiles.Count > 0 ? Math.Min(RowsBesideFile, finished.Count) : finished.Count;
            table.Brief(observable, rows).WriteText(text);
            text.WriteLine(
                rows < finished.Count ? Invariant($"… and {finished.Count - rows} more points in {run.OutFiles[0]}\n") : "");
            SolutionText.WriteField(text, "Error", summary.Error);
            SolutionText.WriteField(text, "Verdict", summary.Verdict);
        }

        run.Emit(new(WriteText, json =>
        {
            table.WriteJson(json);
            WriteHeader(json);
        })
        {
            Table = table.Whole,
            Hdf5Header = WriteHeader,
            Hdf5 = json => Hdf5Result.OfSweep(json, table.Columns()),
            Figure = summary.Models.Count == 0 ? null : () => SweepFigures.Of(table.Columns(), observable),
        });
        if (summary.Models.Count == 0 && finished.Count == Count)
        {
            throw new UnsolvableException($"No point has a result. {finished[0].Status}");
        }
    }
}
