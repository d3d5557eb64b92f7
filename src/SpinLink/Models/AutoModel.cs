namespace SpinLink.Models;

/// <summary>
/// Takes the most accurate model that is affordable. If that one then finds no answer, it goes on to the next, and says so.
/// </summary>
internal sealed class AutoModel() : Model("auto", isApproximate: true)
{
    /// <summary>The estimated seconds and bytes up to which a model counts as affordable, the same on every machine.</summary>
    public const double AffordableSeconds = 20, AffordableBytes = 2e9;

    private protected override Assessment AssessCore(Scenario scenario, Question question)
    {
        List<string> reasons = [];
        return Candidates(scenario, question, reasons).FirstOrDefault()
            ?? Assessment.Refuse(this, $"no model does. {string.Join(" ", reasons)}");
    }

    private protected override SteadySolution SteadyStateCore(Scenario scenario, RunControl control) =>
        Solve(scenario, Question.SteadyState, model => model.SteadyState(scenario, control));

    private protected override Evolution EvolveCore(Scenario scenario, RunControl control) =>
        Solve(scenario, Question.Evolution, model => model.Evolve(scenario, control));

    private static T Solve<T>(Scenario scenario, Question question, Func<Model, T> solve)
        where T : Solution
    {
        List<string> reasons = [];
        UnsolvableException? firstFailure = null;
        foreach (Assessment candidate in Candidates(scenario, question, reasons))
        {
            try
            {
                Solution solution = solve(candidate.Model);
                string why =
                    IsAffordable(candidate) ? "the most accurate model that is affordable" : "the cheapest model that applies";
                return (T)(solution with
                {
                    Selection = $"{candidate.Model.Name} is {why}.{string.Concat(reasons.Select(reason => " " + reason))}",
                    Warnings = firstFailure is null
                        ? solution.Warnings
                        : [$"A more accurate model failed. {firstFailure.Message}", .. solution.Warnings],
                });
            }
            catch (UnsolvableException failure) when (candidate.Model == Exact || candidate.Model == Master)
            {
                // A closure that breaks down is news about the state, which the cruder boson picture would only hide.
                firstFailure ??= failure;
                reasons.Add($"{candidate.Model.Name} found no answer.");
            }
        }

        throw firstFailure!;
    }

    /// <summary>
    /// The affordable models, most accurate first, or else the cheapest. It notes why each other one is passed over.
    /// </summary>
    private static IEnumerable<Assessment> Candidates(Scenario scenario, Question question, List<string> reasons)
    {
        Assessment? cheapest = null;
        bool anyAffordable = false;
        foreach (Model model in All)
        {
            bool splitsCycles = model == Exact && question == Question.Evolution && !scenario.Time!.FitsWholeCycles;
            Assessment assessment =
                splitsCycles ? Assessment.Refuse(model, "some cycles are not whole numbers.") : model.Assess(scenario, question);
            if (!assessment.Applies)
            {
                reasons.Add($"{model.Name} does not apply: {assessment.Refusal}");
            }
            else if (IsAffordable(assessment) || scenario.Solver.IsSampled)
            {
                anyAffordable = true;
                yield return assessment;
            }
            else
            {
                reasons.Add(
                    Invariant($"{model.Name} would take about {assessment.Seconds:G2} s and {assessment.Bytes / 1e9:G2} GB."));
                cheapest = cheapest is null || assessment.Seconds < cheapest.Seconds ? assessment : cheapest;
            }
        }

        if (!anyAffordable && cheapest is not null)
        {
            yield return cheapest;
        }
    }

    private static bool IsAffordable(Assessment assessment) =>
        assessment.Seconds <= AffordableSeconds && assessment.Bytes <= AffordableBytes;
}
