namespace SpinLink.Models.DensityMatrix;

/// <summary>The term <c>2γ F(Iz, Iz)</c> of every nucleus, in a basis where each nucleus is a spin of its own.</summary>
internal static class NuclearDephasing
{
    /// <summary>The rate <c>γ Σ (m − m')²</c> at which the coherence between two states of one dot decays.</summary>
    public static double Rate(double gamma, SpinSpace space, (int Level, int Index) first, (int Level, int Index) second)
    {
        ReadOnlySpan<int> a = space.State(first.Level, first.Index), b = space.State(second.Level, second.Index);
        int squares = 0;
        for (int spin = 0; spin < a.Length; spin++)
        {
            squares += (a[spin] - b[spin]) * (a[spin] - b[spin]);
        }

        return gamma * squares;
    }

    /// <summary>That rate for every element of a state vector.</summary>
    public static double[] Rates(double gamma, BlockBasis basis)
    {
        double[] rates = new double[basis.Length];
        for (int block = 0; gamma > 0 && block < basis.Blocks.Length; block++)
        {
            JzBlock states = basis.Blocks[block];
            for (int row = 0; row < states.Size; row++)
            {
                for (int column = 0; column < states.Size; column++)
                {
                    rates[basis.Position(block, row, column)] =
                        Rate(gamma, basis.Spaces[0], states.Part(0, row), states.Part(0, column))
                        + Rate(gamma, basis.Spaces[1], states.Part(1, row), states.Part(1, column));
                }
            }
        }

        return rates;
    }
}
