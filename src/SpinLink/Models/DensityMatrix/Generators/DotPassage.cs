using System.Numerics;
using SpinLink.Numerics;

namespace SpinLink.Models.DensityMatrix;

/// <summary>What one electron's stay in one dot does to the nuclei, for one dwell angle and one incoming spin.</summary>
internal sealed class DotPassage
{
    /// <param name="basis">The states.</param>
    /// <param name="dot">The dot, 0 or 1.</param>
    /// <param name="spectrum">That dot's spectrum.</param>
    /// <param name="angle">The dwell angle, with its error.</param>
    /// <param name="weight">The probability of that error.</param>
    /// <param name="sign">The electron's incoming spin, ±1.</param>
    public DotPassage(BlockBasis basis, int dot, HyperfineSpectrum spectrum, double angle, double weight, int sign)
    {
        int alignment = sign * basis.Spaces[dot].Orientation;
        (Weight, Phase) = (weight, Complex.FromPolarCoordinates(1, -angle * alignment * spectrum.FullField / 2));
        (SparseMatrix?[] stayReal, SparseMatrix?[] flipReal) = spectrum.Propagator(angle, alignment > 0, imaginaryPart: false);
        (SparseMatrix?[] stayImaginary, SparseMatrix?[] flipImaginary) = spectrum.Propagator(angle, alignment > 0, imaginaryPart: true);
        Blocks = new (BlockOperator, BlockOperator, BlockOperator, BlockOperator?)[basis.Blocks.Length];
        for (int block = 0; block < Blocks.Length; block++)
        {
            SparseMatrix real = basis.Embed(block, dot, 0, stayReal), imaginary = basis.Embed(block, dot, 0, stayImaginary);
            var identity = SparseMatrix.Identity(real.Rows);
            Blocks[block] = (
                new(real, imaginary),
                new(SparseMatrix.Sum((1, identity), (0.5, real)), SparseMatrix.Sum((0.5, imaginary))),
                new(SparseMatrix.Sum((1, identity), (1, real)), imaginary),
                basis.Has(block + sign)
                    ? new(basis.Embed(block + sign, dot, -alignment, flipReal), basis.Embed(block + sign, dot, -alignment, flipImaginary))
                    : null);
            Strength = Math.Max(Strength, real.InfinityNorm() + imaginary.InfinityNorm());
        }
    }

    public double Weight { get; }

    /// <summary>The phase that the operators leave out.</summary>
    public Complex Phase { get; }

    /// <summary>A bound on the norm of the change E.</summary>
    public double Strength { get; }

    /// <summary>
    /// From each block: E, <c>1 + E/2</c> and <c>1 + E</c> for an electron that keeps its spin, so that
    /// <c>(1 + E) ρ (1 + E)† − ρ = E ρ (1 + E/2)† + h.c.</c>, and the operator for one that flips.
    /// </summary>
    public (BlockOperator Change, BlockOperator Halfway, BlockOperator Stay, BlockOperator? Flip)[] Blocks { get; }
}
