namespace SpinLink;

/// <summary>What is asked of a model.</summary>
public enum Question
{
    /// <summary>The long-time limit.</summary>
    SteadyState,

    /// <summary>The observables at the scenario's cycles.</summary>
    Evolution,
}

/// <summary>Whether a model can answer a question, and at what cost, judged without solving anything.</summary>
/// <param name="Model">The model.</param>
/// <param name="Refusal">Why the model does not apply, and what to try; null if it does.</param>
/// <param name="Unknowns">The number of real unknowns that it would hold.</param>
/// <param name="Bytes">A rough estimate of its memory.</param>
/// <param name="Seconds">A rough estimate of its time, from operation counts, so the same on every machine.</param>
public sealed record Assessment(Model Model, string? Refusal, double Unknowns, double Bytes, double Seconds)
{
    /// <summary>Whether the model can carry the scenario, cost aside.</summary>
    public bool Applies => Refusal is null;

    internal static Assessment Refuse(Model model, string reason) => new(model, reason, 0, 0, 0);
}
