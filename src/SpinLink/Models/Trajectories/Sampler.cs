namespace SpinLink.Models.Trajectories;

/// <summary>Answers for <c>exact</c> and <c>master</c> by sampling quantum trajectories.</summary>
internal static class Sampler
{
    public static Assessment Assess(Model model, Scenario scenario, Question question) => Assessment.Refuse(model, "it is not built yet.");

    public static SteadySolution SteadyState(Model model, Scenario scenario, RunControl control) => throw new NotSupportedException();

    public static Evolution Evolve(Model model, Scenario scenario, RunControl control) => throw new NotSupportedException();
}
