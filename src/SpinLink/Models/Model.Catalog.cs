using SpinLink.Models.Gaussian;
using SpinLink.Models.Moments;

namespace SpinLink;

public abstract partial class Model
{
    /// <summary>The electron-by-electron channel, with no expansion in the dwell angles.</summary>
    public static Model Exact { get; } = new Pending("exact", isApproximate: false);

    /// <summary>The master equation, second order in the dwell angles.</summary>
    public static Model Master { get; } = new Pending("master", isApproximate: true);

    /// <summary>Closed equations for the one- and two-nucleus moments of the master equation, for large uneven dots.</summary>
    public static Model Moments { get; } = new MomentsModel();

    /// <summary>The Holstein-Primakoff limit of large, highly polarised dots, for any number of them.</summary>
    public static Model Gaussian { get; } = new GaussianModel();

    /// <summary>Takes the most accurate model that is affordable, and says which and why in <see cref="Solution.Selection"/>.</summary>
    public static Model Auto { get; } = new Pending("auto", isApproximate: true);

    /// <summary>The four models, most accurate first; <see cref="Auto"/> is not among them.</summary>
    public static IReadOnlyList<Model> All { get; } = [Exact, Master, Moments, Gaussian];

    private sealed class Pending(string name, bool isApproximate) : Model(name, isApproximate)
    {
        private protected override Assessment AssessCore(Scenario scenario, Question question) => Assessment.Refuse(this, "it is not built yet.");

        private protected override SteadySolution SteadyStateCore(Scenario scenario, RunControl control) => throw new NotSupportedException();

        private protected override Evolution EvolveCore(Scenario scenario, RunControl control) => throw new NotSupportedException();
    }
}
