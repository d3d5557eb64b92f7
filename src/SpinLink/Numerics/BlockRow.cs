namespace SpinLink.Numerics;

/// <summary>One row of blocks of a block-tridiagonal matrix. A coupling is null where there is no neighbour.</summary>
internal sealed record BlockRow(SparseMatrix? FromBelow, SparseMatrix Within, SparseMatrix? FromAbove)
{
    public int Size => Within.Rows;

    /// <summary>Whether the other row is this one with above and below exchanged, to rounding.</summary>
    public bool Mirrors(BlockRow other) =>
        Matches(Within, other.Within) && Matches(FromBelow, other.FromAbove) && Matches(FromAbove, other.FromBelow);

    private static bool Matches(SparseMatrix? a, SparseMatrix? b)
    {
        if (a is null || b is null || (a.Rows, a.Columns) != (b.Rows, b.Columns))
        {
            return a is null && b is null;
        }

        // Two different matrices do not agree on a vector without structure.
        double[] probe = new double[a.Columns], image = new double[a.Rows];
        for (int i = 0; i < probe.Length; i++)
        {
            probe[i] = (i + 1) * Math.PI % 1;
        }

        a.MultiplyAdd(1, probe, image);
        double size = VectorOps.Norm(image);
        b.MultiplyAdd(-1, probe, image);
        return VectorOps.Norm(image) <= 1e-14 * size;
    }
}
