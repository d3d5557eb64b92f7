using System.Text.Json;
using SpinLink.Studies;

namespace SpinLink.IO.Sweeps;

/// <summary>The best point of an optimisation as text, JSON and a table.</summary>
internal sealed class OptimumOutput(
    Optimum optimum, Objective objective, (string Key, object Value)[] parameters, ResolvedScenario resolved)
{
    private readonly Solution solution = optimum.Reading.Solution;
    private readonly Snapshot snapshot = optimum.Reading.Observables;
    private readonly KeyValuePair<string, double?>[] figures = [.. SweepTable.FiguresOf(optimum.Reading, resolved)];

    public void WriteText(TextWriter text)
    {
        string extreme = objective.Maximize ? "Highest" : "Lowest";
        text.Write($"{extreme} {objective.Observable} = {NumberText.Short(snapshot[objective.Observable])} ");
        text.Write($"for {SolutionText.Subject(solution.Scenario)}, {solution.Model.Name} model, ");
        text.WriteLine(Invariant($"after {optimum.Evaluations} points\n"));
        IEnumerable<(string Key, object? Value)> rows = [.. parameters, .. figures.Select(item => (item.Key, item.Value))];
        new ResultTable(["parameter", "best"], rows.Select(row => new[] { row.Key, row.Value })).WriteText(text);
        text.WriteLine();
        SolutionText.WriteSnapshot(text, snapshot);
        SolutionText.WriteAccount(text, solution, Verdict.Of(solution, snapshot));
    }

    public void WriteJson(Utf8JsonWriter json, IReadOnlyList<string> warnings)
    {
        json.WriteObject("parameters", () => Array.ForEach(parameters, item =>
        {
            json.WritePropertyName(item.Key);
            ScenarioJson.WriteValue(json, item.Value);
        }));
        json.WriteString("objective", objective.Observable);
        json.WriteBoolean("maximized", objective.Maximize);
        json.WriteNumber("evaluations", optimum.Evaluations);
        Array.ForEach(figures, item => json.Write(item.Key, item.Value));
        SolutionJson.WriteObservables(json, [snapshot], asArrays: false);
        SolutionJson.WriteAccount(json, solution, Verdict.Of(solution, snapshot), warnings);
    }

    public ResultTable Table()
    {
        KeyValuePair<string, double?>[] cells = [.. ResultTable.Flatten(snapshot), .. figures];
        return new(
            [.. parameters.Select(item => item.Key), .. cells.Select(cell => cell.Key)],
            [[.. parameters.Select(item => item.Value), .. cells.Select(cell => (object?)cell.Value)]]);
    }
}
