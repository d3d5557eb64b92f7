namespace SpinLink.Models;

/// <summary>
/// Takes the most accurate model that is affordable. If that finds no answer, it goes on to the next, and says so.
/// </summary>
internal sealed class AutoModel() : Model("auto", isApproximate: true)
{
    /// <summary>The estimated seconds and bytes up to which a model counts as affordable, the same on every machine.</summary>
    public const double AffordableSeconds = 20, AffordableBytes = 2e9;

    private protected override Assessment AssessCore(Scenario scenario, Question question)
    {
        List<(Model, string)> passed = [];
        return Candidates(scenario, question, passed).FirstOrDefault()
            ?? Assessment.Refuse(this, $"no model does.{Explain(passed)}");
    }

    private protected override SteadySolution SteadyStateCore(Scenario scenario, RunControl control) =>
        Solve(scenario, Question.SteadyState, model => model.SteadyState(scenario, control));

    private protected override Evolution EvolveCore(Scenario scenario, RunControl control) =>
        Solve(scenario, Question.Evolution, model => model.Evolve(scenario, control));

    private static T Solve<T>(Scenario scenario, Question question, Func<Model, T> solve)
        where T : Solution
    {
        List<(Model, string)> passed = [];
        UnsolvableException? first = null;
        foreach (Assessment candidate in Candidates(scenario, question, passed))
        {
            try
            {
                Solution solution = solve(candidate.Model);
                string why = IsAffordable(candidate) ? "most accurate model that is affordable" : "best model that applies";
                return (T)solution.WithSelection(
                    $"{candidate.Model.Name} is the {why}.{Explain(passed)}",
                    first is null ? null : $"A more accurate model failed. {first.Message}");
            }
            catch (UnsolvableException failure) when (candidate.Model.HasDensityMatrix)
            {
                first ??= failure;
                passed.Add((candidate.Model, "no answer."));
            }
            catch (UnsolvableException) when (first is not null)
            {
                // A closure that breaks down ends the search, since the cruder boson picture would only hide the cause.
                break;
            }
        }

        throw new UnsolvableException($"No model found an answer. {first!.Message}", first.Partial);
    }

    /// <summary>
    /// The affordable models, most accurate first, or else the cheapest. It notes why each other one is passed over.
    /// </summary>
    private static IEnumerable<Assessment> Candidates(Scenario scenario, Question question, List<(Model, string)> passed)
    {
        Assessment? cheapest = null;
        bool anyAffordable = false;
        foreach (Model model in All)
        {
            Assessment assessment = model == Exact && question == Question.Evolution && !scenario.Time!.FitsWholeCycles
                ? Assessment.Refuse(model, "some cycles are not whole numbers.")
                : model.Assess(scenario, question);
            if (assessment.Refusal is { } refusal)
            {
                // The advice that ends a refusal is what this choice carries out.
                passed.Add((model, refusal.Split(" Try ")[0]));
            }
            else if (IsAffordable(assessment) || scenario.Solver.IsSampled)
            {
                anyAffordable = true;
                yield return assessment;
            }
            else
            {
                passed.Add((model, Invariant($"about {assessment.Seconds:G2} s and {assessment.Bytes / 1e9:G2} GB.")));
                cheapest = cheapest is null || assessment.Seconds < cheapest.Seconds ? assessment : cheapest;
            }
        }

        if (!anyAffordable && cheapest is not null)
        {
            yield return cheapest;
        }
    }

    private static string Explain(List<(Model Model, string Reason)> passed) => string.Concat(passed
        .GroupBy(entry => entry.Reason, entry => entry.Model.Name)
        .Select(models => $" Not {string.Join(" or ", models)}: {models.Key}"));

    private static bool IsAffordable(Assessment assessment) =>
        assessment.Seconds <= AffordableSeconds && assessment.Bytes <= AffordableBytes;
}
