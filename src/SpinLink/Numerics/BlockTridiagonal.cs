namespace SpinLink.Numerics;

/// <summary>
/// Solves <c>(shift − G) x = b</c> directly, for a sparse block-tridiagonal G. It eliminates from both ends towards the middle,
/// and where the two halves mirror each other it factors only one.
/// </summary>
internal sealed class BlockTridiagonal
{
    private const int StripRows = 32;

    private readonly IReadOnlyList<BlockRow> rows;
    private readonly Workers workers;
    private readonly MatrixView[] inverses;
    private readonly double[][] products;
    private readonly int middle;
    private readonly Action<int, int> eliminateHalf;
    private readonly Action<int, int> substituteHalf;
    private readonly double solveOperations;
    private double[][] solution = [];

    public BlockTridiagonal(IReadOnlyList<BlockRow> rows, double shift, Workers workers)
    {
        (this.rows, this.workers, middle) = (rows, workers, rows.Count / 2);
        (eliminateHalf, substituteHalf) = (EliminateHalf, SubstituteHalf);
        inverses = new MatrixView[rows.Count];
        products = [.. rows.Select(row => new double[row.Size])];
        solveOperations = rows.Sum(row => (double)row.Size * row.Size);
        int largest = rows.Max(row => row.Size);
        var inversion = new Inversion(largest, workers);
        MatrixView[] strips = [.. Enumerable.Range(0, 3 * workers.Count).Select(_ => MatrixView.Aligned(StripRows, largest))];
        bool isMirrored = rows.Count % 2 == 1 && Enumerable.Range(0, middle + 1).All(block => rows[block].Mirrors(rows[^(block + 1)]));
        for (int block = 0; block < middle; block++)
        {
            Factor(block, shift, inversion, strips, block - 1);
        }

        for (int block = rows.Count - 1; block > middle; block--)
        {
            if (isMirrored)
            {
                inverses[block] = inverses[^(block + 1)];
            }
            else
            {
                Factor(block, shift, inversion, strips, block + 1);
            }
        }

        Factor(middle, shift, inversion, strips, middle - 1, middle + 1);
    }

    /// <summary>Overwrites the blocks of b with those of x.</summary>
    public void Solve(double[][] blocks)
    {
        solution = blocks;
        workers.For(2, solveOperations, eliminateHalf);
        Gather(middle, middle - 1, solution[middle]);
        Gather(middle, middle + 1, solution[middle]);
        ApplyInverse(middle);
        workers.For(2, solveOperations, substituteHalf);
    }

    private SparseMatrix? Coupling(int target, int source) => source < target ? rows[target].FromBelow : rows[target].FromAbove;

    private void Factor(int block, double shift, Inversion inversion, MatrixView[] strips, params int[] eliminated)
    {
        int size = rows[block].Size;
        MatrixView padded = MatrixView.Aligned(size, size);
        int stripCount = (size + StripRows - 1) / StripRows;

        // Fresh memory that is read before it is written faults twice.
        workers.For(stripCount, 8.0 * size * size, (strip, _) =>
            padded.Slice(strip * StripRows, 0, Math.Min(StripRows, size - (strip * StripRows)), padded.Columns).Clear());
        foreach (int neighbor in eliminated.Where(neighbor => Coupling(block, neighbor) is not null))
        {
            // The Schur complement takes off C S⁻¹ C', strip by strip; the product from the right goes through transposes.
            SparseMatrix inward = Coupling(block, neighbor)!, outward = Coupling(neighbor, block)!.Transposed();
            MatrixView inverse = inverses[neighbor];
            workers.For(stripCount, 8.0 * size * size, (strip, thread) =>
            {
                int first = strip * StripRows, count = Math.Min(StripRows, size - first);
                MatrixView left = strips[3 * thread].Slice(0, 0, StripRows, inverse.Columns);
                MatrixView turned = strips[(3 * thread) + 1].Reshape(inverse.Columns, StripRows);
                MatrixView both = strips[(3 * thread) + 2].Reshape(padded.Columns, StripRows);
                left.Clear();
                inward.MultiplyAdd(-1, inverse, left, first);
                Transposition.Copy(left, turned);
                both.Clear();
                outward.MultiplyAdd(1, turned, both);
                Transposition.Add(both.Slice(0, 0, padded.Columns, count), padded.Slice(first, 0, count, padded.Columns));
            });
        }

        rows[block].Within.AddTo(-1, padded);
        padded.AddToDiagonal(shift);
        inversion.Invert(padded.Slice(0, 0, size, size));
        inverses[block] = padded;
    }

    private void EliminateHalf(int half, int thread)
    {
        int inward = half == 0 ? 1 : -1;
        for (int block = half == 0 ? 0 : rows.Count - 1; block != middle; block += inward)
        {
            Gather(block, block - inward, solution[block]);
            ApplyInverse(block);
        }
    }

    private void SubstituteHalf(int half, int thread)
    {
        int outward = half == 0 ? -1 : 1;
        for (int block = middle + outward; block >= 0 && block < rows.Count; block += outward)
        {
            Array.Clear(products[block]);
            Gather(block, block - outward, products[block]);
            AddInverseTimes(block, products[block], solution[block]);
        }
    }

    private void Gather(int block, int neighbor, double[] sum) => Coupling(block, neighbor)?.MultiplyAdd(1, solution[neighbor], sum);

    private void ApplyInverse(int block)
    {
        solution[block].CopyTo(products[block]);
        Array.Clear(solution[block]);
        AddInverseTimes(block, products[block], solution[block]);
    }

    private void AddInverseTimes(int block, double[] x, double[] sum)
    {
        for (int row = 0; row < x.Length; row++)
        {
            sum[row] += VectorOps.Dot(x, inverses[block].Row(row));
        }
    }
}
