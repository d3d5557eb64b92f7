namespace SpinLink.Models.DensityMatrix;

/// <summary>One electron's way through both dots. In dot 2 it has its own spin or, after a flip in dot 1, the other.</summary>
/// <param name="Sign">Its spin; a flip moves the nuclei this many blocks on.</param>
/// <param name="Coherence">The factor <c>1 − 2p</c> by which phase flips shrink the interference of the two ways.</param>
/// <param name="First">The passages through dot 1.</param>
/// <param name="Second">Those through dot 2 with the electron's own spin.</param>
/// <param name="SecondAfterFlip">Those with the other spin; none unless it dwells in both dots.</param>
internal sealed record ElectronPath(
    int Sign, double Coherence, DotPassage[] First, DotPassage[] Second, DotPassage[] SecondAfterFlip)
{
    /// <summary>About the norm of the change. Unitarity bounds the square of a flip operator by twice E.</summary>
    public double Strength =>
        (SecondAfterFlip.Length > 0 ? 12 : 4) * First.Concat(Second).Sum(passage => passage.Weight * passage.Strength);

    public static ElectronPath Of(HyperfineSpectrum[] spectra, ProtocolStep step, Noise noise, int sign) => new(
        sign,
    1 - (2 * noise.PhaseFlip),
        DotPassage.Of(spectra[0], step.Dwell[0], noise.JitterOf(step, 0), sign),
        DotPassage.Of(spectra[1], step.Dwell[1], noise.JitterOf(step, 1), sign),
        DotPassage.Of(spectra[1], step.Dwell[0] == 0 ? 0 : step.Dwell[1], noise.JitterOf(step, 1), -sign));
}
