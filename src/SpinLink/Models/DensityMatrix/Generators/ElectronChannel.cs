using System.Numerics;
using SpinLink.Numerics;
using static SpinLink.Models.DensityMatrix.BlockOperator;

namespace SpinLink.Models.DensityMatrix;

/// <summary>
/// The change that one electron of definite spin makes to the nuclei. Between the dots the joint state has three parts: the
/// electron has kept its spin, has flipped, and the coherence between the two, which a phase flip shrinks by <c>1 − 2p</c>.
/// Carrying these through makes the averages over the two dots' jitter add in cost instead of multiplying.
/// </summary>
internal sealed class ElectronChannel
{
    /// <summary>The scratch matrices that <see cref="Apply"/> needs.</summary>
    public const int ScratchCount = 12;

    private readonly DotPassage[] first;
    private readonly DotPassage[] second;
    private readonly DotPassage[] secondAfterFlip;
    private readonly double coherence;

    public ElectronChannel(BlockBasis basis, HyperfineSpectrum[] spectra, ProtocolStep step, Noise noise, int sign)
    {
        (Sign, coherence) = (sign, 1 - (2 * noise.PhaseFlip));
        first = Passages(0, sign);
        second = Passages(1, sign);
        secondAfterFlip = first.Length > 0 ? Passages(1, -sign) : [];
        DotPassage[] all = [.. first, .. second, .. secondAfterFlip];
        OperationsPerElement = all.Sum(passage => 10 + (6 * passage.Blocks[basis.LargestFirst[0]].Stay.OperationsPerElement));

        // Unitarity bounds the square of the flip operator by twice the change.
        Strength = 4 * (first.Sum(passage => passage.Weight * passage.Strength) + second.Sum(passage => passage.Weight * passage.Strength));
        Strength *= secondAfterFlip.Length > 0 ? 3 : 1;

        DotPassage[] Passages(int dot, int incoming) => step.Dwell[dot] == 0 ? [] :
        [
            .. JitterRule.For(noise.JitterOf(step, dot), basis.Spaces[dot].Spins)
                .Select(node => new DotPassage(basis, dot, spectra[dot], step.Dwell[dot] + node.Offset, node.Weight, incoming)),
        ];
    }

    /// <summary>The electron's spin; a flip moves the nuclei this many blocks on.</summary>
    public int Sign { get; }

    public double OperationsPerElement { get; }

    /// <summary>About the norm of the change.</summary>
    public double Strength { get; }

    /// <summary>Overwrites the change within a block, and what arrives from it in the neighbour that a flip leads to.</summary>
    public void Apply(int block, in ComplexBlock x, in ComplexBlock change, in ComplexBlock arrival, MatrixView[] scratch)
    {
        change.Clear();
        arrival.Clear();
        if (secondAfterFlip.Length == 0)
        {
            var halfChange = ComplexBlock.Zeros(scratch, 2, x.Rows, x.Rows);
            AddPassages(first.Length > 0 ? first : second, block, x, halfChange, arrival, scratch);
            change.AddWithAdjoint(halfChange);
            return;
        }

        ComplexBlock half = ComplexBlock.Zeros(scratch, 2, x.Rows, x.Rows), flipped = ComplexBlock.Zeros(scratch, 3, arrival.Rows, arrival.Rows);
        ComplexBlock cross = ComplexBlock.Zeros(scratch, 4, arrival.Rows, x.Rows), kept = ComplexBlock.Zeros(scratch, 5, x.Rows, x.Rows);
        AddPassages(first, block, x, half, flipped, scratch);
        foreach (DotPassage passage in first)
        {
            Sandwich(passage.Weight * coherence, passage.Blocks[block].Flip!, x, passage.Blocks[block].Stay, cross, scratch);
        }

        kept.AddWithAdjoint(half);
        kept.Add(1, x);
        AddPassages(second, block, kept, half, arrival, scratch);
        var halfArrival = ComplexBlock.Zeros(scratch, 5, arrival.Rows, arrival.Rows);
        for (int node = 0; node < second.Length; node++)
        {
            (_, _, BlockOperator stay, BlockOperator? flip) = second[node].Blocks[block];
            (_, _, BlockOperator stayFlipped, BlockOperator? flipBack) = secondAfterFlip[node].Blocks[block + Sign];
            double weight = second[node].Weight;
            Complex interference = weight * secondAfterFlip[node].Phase * Complex.Conjugate(second[node].Phase);
            Sandwich(weight / 2, flipBack!, flipped, flipBack!, half, scratch);
            Sandwich(interference, flipBack!, cross, stay, half, scratch);
            Sandwich(weight, stayFlipped, flipped, stayFlipped, arrival, scratch);
            Sandwich(interference, stayFlipped, cross, flip!, halfArrival, scratch);
        }

        change.AddWithAdjoint(half);
        arrival.AddWithAdjoint(halfArrival);
    }

    private static void AddPassages(DotPassage[] passages, int block, in ComplexBlock x, in ComplexBlock half, in ComplexBlock flipped, MatrixView[] scratch)
    {
        foreach (DotPassage passage in passages)
        {
            (BlockOperator change, BlockOperator halfway, _, BlockOperator? flip) = passage.Blocks[block];
            Sandwich(passage.Weight, change, x, halfway, half, scratch);
            Sandwich(passage.Weight, flip!, x, flip!, flipped, scratch);
        }
    }
}
