using SpinLink.IO;

namespace SpinLink.Cli;

/// <summary>What <c>steady</c> and <c>evolve</c> share: one scenario, one solution.</summary>
internal abstract class SolveCommand : ToolCommand
{
    private readonly Question question;

    protected SolveCommand(Question question, string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        this.question = question;
        TakeScenario();
        TakeOutput(".csv", ".json");
        Add(Threads);
    }

    /// <summary>Prints a solution and writes its files.</summary>
    public static void Emit(Invocation run, Solution solution)
    {
        run.Warn(solution.Warnings);
        run.Emit(new(text => SolutionText.Write(text, solution), json => SolutionJson.Write(json, solution, run.Warnings))
        {
            Table = () => ResultTable.Of(solution),
        });
    }

    protected override void Run(Invocation run)
    {
        (Model model, Scenario scenario) = run.Resolve();
        RunControl control = run.Control(Name);
        try
        {
            Emit(run, question == Question.SteadyState ? model.SteadyState(scenario, control) : model.Evolve(scenario, control));
        }
        catch (Exception error) when (PartOf(error) is { Snapshots.Count: > 0 } part)
        {
            Emit(run, part);
            throw;
        }
    }

    private static Evolution? PartOf(Exception error) =>
        (error as UnsolvableException)?.Partial ?? (error as EvolutionCanceledException)?.Partial;
}
