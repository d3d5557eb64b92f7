namespace SpinLink.Models.Moments;

internal sealed class MomentsModel() : Model("moments", isApproximate: true)
{
    private protected override Assessment AssessCore(Scenario scenario, Question question) => Assessment.Refuse(this, "it is not built yet.");

    private protected override SteadySolution SteadyStateCore(Scenario scenario, RunControl control) => throw new NotSupportedException();

    private protected override Evolution EvolveCore(Scenario scenario, RunControl control) => throw new NotSupportedException();
}
