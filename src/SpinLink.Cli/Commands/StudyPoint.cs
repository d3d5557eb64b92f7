using SpinLink.IO;
using SpinLink.IO.Sweeps;
using SpinLink.Studies;

namespace SpinLink.Cli;

/// <summary>What <c>sweep</c> and <c>optimize</c> share in turning a document into a calculation.</summary>
internal static class StudyPoint
{
    /// <summary>The calculation of a point. It computes the observable even if the scenario does not ask for it.</summary>
    public static Calculation Of(ResolvedScenario resolved, Criterion criterion, string observable)
    {
        Scenario scenario = resolved.Scenario;
        return new(
            resolved.Model,
            Observable.OnRequest.Contains(observable)
                ? scenario with { ExtraObservables = [.. scenario.ExtraObservables, observable] }
                : scenario)
        {
            Criterion = criterion,
            Obstacle = resolved.Device?.Schedule(scenario).PulseProblem,
        };
    }

    /// <summary>
    /// The observable that an option names, in any letter case; by default delta, or for more dots the first log-negativity.
    /// </summary>
    public static string ObservableOf(string? given, int dots, params IEnumerable<string> others)
    {
        string[] perDot = ["polarization", "generalized_polarization", "nullifier_variance", Observable.LogNegativity];
        string[] known = dots == 2
            ? [.. Observable.Usual, .. Observable.OnRequest, .. others]
            : [.. perDot.SelectMany(name => Enumerable.Range(1, dots).Select(dot => Invariant($"{name}{dot}"))),
                .. Observable.OnRequest, .. others];
        return new Setting("--observable", given ?? (dots == 2 ? Observable.Delta : Observable.LogNegativity + "1"), Line: 0)
            .Choice(known);
    }

    /// <summary>
    /// The first of the points that is valid. If none is, the input is wrong, and the first one's error says why.
    /// </summary>
    public static ResolvedScenario FirstValid(
        IEnumerable<ScenarioDocument> points, IReadOnlyList<VariedKey> keys, CycleCount? budget)
    {
        Exception? first = null;
        foreach (ScenarioDocument point in points)
        {
            try
            {
                ResolvedScenario resolved = point.Resolve();
                budget?.For(resolved);
                return resolved;
            }
            catch (Exception error) when (error is InvalidScenarioException or UnsolvableException)
            {
                first ??= error;
            }
        }

        throw VariedKey.Blame(first!, keys);
    }
}
