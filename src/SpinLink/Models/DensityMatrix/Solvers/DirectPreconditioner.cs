using SpinLink.Numerics;

namespace SpinLink.Models.DensityMatrix;

/// <summary>
/// The exact inverse of <c>shift − L</c>. L moves the total Jz by one at most, so it is block tridiagonal. Without a Knight field it
/// maps symmetric and antisymmetric matrices each to their own kind, and one triangle of a block holds all the unknowns.
/// </summary>
internal sealed class DirectPreconditioner : ILinearMap
{
    private readonly Lindbladian lindbladian;
    private readonly BlockBasis basis;
    private readonly (int Parity, BlockTridiagonal Factors, double[][] Blocks)[] systems;

    public DirectPreconditioner(Lindbladian lindbladian, double shift, bool isComplex, Workers workers)
    {
        (this.lindbladian, basis) = (lindbladian, lindbladian.Basis);

        // The parity 0 stands for a matrix of no symmetry.
        int[] parities = lindbladian.Frequency is not null ? [0] : isComplex ? [1, -1] : [1];
        systems = new (int, BlockTridiagonal, double[][])[parities.Length];
        foreach ((int index, int parity) in parities.Index())
        {
            var rows = new BlockRow[basis.Blocks.Length];
            workers.For(rows.Length, 100.0 * basis.Length, (item, _) => rows[basis.LargestFirst[item]] = Row(basis.LargestFirst[item], parity));
            systems[index] = (parity, new(rows, shift, workers), [.. rows.Select(row => new double[row.Size])]);
            Operations += 4 * rows.Sum(row => (double)row.Size * row.Size);
        }
    }

    public double Operations { get; }

    public void Apply(double[] x, double[] y)
    {
        Array.Clear(y);
        foreach ((int parity, BlockTridiagonal factors, double[][] blocks) in systems)
        {
            for (int block = 0; block < blocks.Length; block++)
            {
                MatrixView from = basis.View(x, block);
                for (int i = 0, unknown = 0, size = basis.Blocks[block].Size; i < size; i++)
                {
                    for (int j = 0; j < RowLength(i, size, parity); j++)
                    {
                        blocks[block][unknown++] = parity == 0 ? from[i, j] : (from[i, j] + (parity * from[j, i])) / 2;
                    }
                }
            }

            factors.Solve(blocks);
            for (int block = 0; block < blocks.Length; block++)
            {
                MatrixView to = basis.View(y, block);
                for (int i = 0, unknown = 0, size = basis.Blocks[block].Size; i < size; i++)
                {
                    for (int j = 0; j < RowLength(i, size, parity); j++, unknown++)
                    {
                        to[i, j] += blocks[block][unknown];
                        to[j, i] += i == j ? 0 : parity * blocks[block][unknown];
                    }
                }
            }
        }
    }

    private static int RowLength(int row, int size, int parity) => parity == 0 ? size : row + ((1 + parity) / 2);

    private static int Count(int size, int parity) => parity == 0 ? size * size : size * (size + parity) / 2;

    private static void Add(SparseBuilder builder, int i, int j, int size, int parity, double value)
    {
        if (parity == 0)
        {
            builder.Add((i * size) + j, value);
        }
        else if (i != j || parity > 0)
        {
            builder.Add(Count(Math.Max(i, j), parity) + Math.Min(i, j), i >= j ? value : parity * value);
        }
    }

    private BlockRow Row(int block, int parity)
    {
        SparseMatrix k = lindbladian.NoFlip[block];
        int size = k.Rows;
        var within = new SparseBuilder(Count(size, parity));
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < RowLength(i, size, parity); j++, within.EndRow())
            {
                for (int entry = 0; entry < k.ColumnsOf(i).Length; entry++)
                {
                    Add(within, k.ColumnsOf(i)[entry], j, size, parity, -k.ValuesOf(i)[entry]);
                }

                for (int entry = 0; entry < k.ColumnsOf(j).Length; entry++)
                {
                    Add(within, i, k.ColumnsOf(j)[entry], size, parity, -k.ValuesOf(j)[entry]);
                }

                Add(within, i, j, size, parity, -(lindbladian.Decay?[basis.Position(block, i, j)] ?? 0));
                Add(within, j, i, size, parity, -(lindbladian.Frequency?[basis.Position(block, i, j)] ?? 0));
            }
        }

        return new(Jumps(block, block - 1, parity), within.Build(), Jumps(block, block + 1, parity));
    }

    private SparseMatrix? Jumps(int block, int source, int parity)
    {
        if (!basis.Has(source))
        {
            return null;
        }

        SparseMatrix[] jumps = [.. lindbladian.Arrivals[block].Where(arrival => arrival.Source == source).Select(arrival => arrival.Jump)];
        int size = basis.Blocks[block].Size, sourceSize = basis.Blocks[source].Size;
        var builder = new SparseBuilder(Count(sourceSize, parity));
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < RowLength(i, size, parity); j++, builder.EndRow())
            {
                foreach (SparseMatrix jump in jumps)
                {
                    ReadOnlySpan<int> rows = jump.ColumnsOf(i), columns = jump.ColumnsOf(j);
                    ReadOnlySpan<double> left = jump.ValuesOf(i), right = jump.ValuesOf(j);
                    for (int a = 0; a < rows.Length; a++)
                    {
                        for (int b = 0; b < columns.Length; b++)
                        {
                            Add(builder, rows[a], columns[b], sourceSize, parity, left[a] * right[b]);
                        }
                    }
                }
            }
        }

        return builder.Build();
    }
}
