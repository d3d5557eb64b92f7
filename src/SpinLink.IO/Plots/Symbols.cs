using System.Text.RegularExpressions;

namespace SpinLink.IO.Plots;

/// <summary>The symbols of observables and scenario keys, as <see cref="MathText"/>.</summary>
public static partial class Symbols
{
    /// <summary>The symbol for a name in a result or a scenario file; the name itself if it has none.</summary>
    public static string Of(string name) => name switch
    {
        Observable.Delta => "$Δ$",
        Observable.DeltaEpr => "$Δ_{'EPR'}$",
        Observable.VarianceJ => "var($J^x_1 + J^x_2$)",
        Observable.VarianceA => "var($A^x_1 + A^x_2$)",
        Observable.PptMinEigenvalue => "lowest eigenvalue of $ρ^T$",
        Observable.LogNegativity => "log-negativity $E_N$",
        Observable.Purity => "purity tr $ρ^2$",
        Observable.SingletWitness => "singlet witness $⟨W⟩$",
        Observable.TmsFidelity => "fidelity with $Ψ_{'TMS'}$",
        "protocol.ratio" => "$ν/μ$",
        "protocol.strength" => "strength $μ (2IN_1)^{1/2}$",
        "protocol.mu" => "$μ$",
        "protocol.nu" => "$ν$",
        "protocol.k" => "$k$",
        "protocol.squeezing" => "squeezing",
        "noise.phase_flip" => "phase-flip probability $p$",
        "noise.injection_error" => "injection error $q$",
        "noise.jitter" => "jitter $σ$",
        "noise.dephasing" => "dephasing $γ$",
        "initial.polarization" => "initial polarisation",
        "initial.j_min" => "$J_{'min'}$",
        "initial.j_mean" => "mean total spin $J$",
        "initial.j_variance" => "$w^2$",
        _ => OfNumbered(name),
    };

    /// <summary>The value below which an observable shows entanglement; null if there is none.</summary>
    internal static double? Threshold(string observable) =>
        Observable.WitnessBound(observable) is (var bound, < 0) ? bound : null;

    private static string OfNumbered(string name)
    {
        Match match = Numbered().Match(name);
        string dot = match.Groups[2].Value;
        return (match.Groups[1].Value + match.Groups[3].Value) switch
        {
            "polarization" => $"$⟨J^z_{{{dot}}}⟩ / N_{{{dot}}}I$",
            "generalized_polarization" => $"$2⟨A^{{(z,2)}}_{{{dot}}}⟩$",
            "nullifier_variance" or Observable.LogNegativity => $"dot {dot}",
            "protocol.mu" => $"$μ_{{{dot}}}$",
            "protocol.nu" => $"$ν_{{{dot}}}$",
            "dot.nuclei" => $"nuclei $N_{{{dot}}}$",
            "dot.spin" => $"nuclear spin $I_{{{dot}}}$",
            "dot.lattice.spread" => $"spread $c_{{{dot}}}$",
            _ => MathText.Escape(name),
        };
    }

    [GeneratedRegex(@"^(\D+)(\d+)(\D*)$")]
    private static partial Regex Numbered();
}
