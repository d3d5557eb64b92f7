using SpinLink.Devices;

namespace SpinLink.IO;

/// <summary>What a scenario file asks for.</summary>
/// <param name="Model">The model named by <c>solver.model</c>.</param>
/// <param name="Scenario">Everything else.</param>
public sealed record ResolvedScenario(Model Model, Scenario Scenario)
{
    /// <summary>
    /// The <c>[device]</c> table, if there is one. The noise that it sets is already in <see cref="Scenario"/>.
    /// </summary>
    public Device? Device { get; internal init; }

    /// <summary>Doubts about the input, each a sentence. The tool adds them to the result's warnings.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
