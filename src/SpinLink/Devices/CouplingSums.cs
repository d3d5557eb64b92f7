using System.Runtime.CompilerServices;

namespace SpinLink.Devices;

/// <summary>Sums over a dot's couplings. They are kept for each dot, since it may have millions of shells.</summary>
/// <param name="Linear">The sum <c>Σ g_a</c>.</param>
/// <param name="EffectiveNuclei">The size <c>(Σ g_a)² / Σ g_a²</c> of the uniform dot that has the same time scales.</param>
internal sealed record CouplingSums(double Linear, double EffectiveNuclei)
{
    private static readonly ConditionalWeakTable<Dot, CouplingSums> Known = [];

    public static CouplingSums Of(Dot dot) => Known.GetValue(dot, static dot =>
    {
        double linear = dot.Shells.Sum(shell => shell.Count * shell.Coupling);
        return new(linear, 2 * dot.Spin * linear * linear);
    });
}
