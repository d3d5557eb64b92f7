using SpinLink.Numerics;

namespace SpinLink.Models.DensityMatrix;

/// <summary>Takes a stored state vector apart into the real and the imaginary part of its density matrix.</summary>
internal static class HermitianParts
{
    public static void Split(BlockBasis basis, double[] stored, double[] real, double[] imaginary)
    {
        Symmetrize(basis, stored, real);
        stored.CopyTo(imaginary);
        VectorOps.AddScaled(-1, real, imaginary);
    }

    public static void Symmetrize(BlockBasis basis, double[] stored, double[] real)
    {
        for (int block = 0; block < basis.Blocks.Length; block++)
        {
            Transposition.Copy(basis.View(stored, block), basis.View(real, block));
        }

        VectorOps.Combine(0.5, stored, 0.5, real);
    }
}
