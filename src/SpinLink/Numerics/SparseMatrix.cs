using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpinLink.Numerics;

/// <summary>A real matrix in compressed rows. <see cref="SparseBuilder"/> makes one.</summary>
internal sealed unsafe class SparseMatrix(int columnCount, int[] starts, int[] columns, double[] values)
{
    public int Rows => starts.Length - 1;

    public int Columns => columnCount;

    /// <summary>The number of stored elements.</summary>
    public int Count => starts[^1];

    /// <summary>The weighted sum of matrices of one shape.</summary>
    public static SparseMatrix Sum(params ReadOnlySpan<(double Weight, SparseMatrix Matrix)> terms)
    {
        var sum = new SparseBuilder(terms[0].Matrix.Columns);
        for (int row = 0; row < terms[0].Matrix.Rows; row++, sum.EndRow())
        {
            foreach ((double weight, SparseMatrix matrix) in terms)
            {
                sum.AddRow(weight, matrix, row);
            }
        }

        return sum.Build();
    }

    public static SparseMatrix Zero(int rows, int columns) => new(columns, new int[rows + 1], [], []);

    public static SparseMatrix Identity(int size) =>
        new(size, [.. Enumerable.Range(0, size + 1)], [.. Enumerable.Range(0, size)], [.. Enumerable.Repeat(1.0, size)]);

    public static SparseMatrix FromDense(in MatrixView dense)
    {
        var builder = new SparseBuilder(dense.Columns);
        for (int row = 0; row < dense.Rows; row++, builder.EndRow())
        {
            for (int column = 0; column < dense.Columns; column++)
            {
                builder.Add(column, dense[row, column]);
            }
        }

        return builder.Build();
    }

    public ReadOnlySpan<int> ColumnsOf(int row) => columns.AsSpan(starts[row], starts[row + 1] - starts[row]);

    public ReadOnlySpan<double> ValuesOf(int row) => values.AsSpan(starts[row], starts[row + 1] - starts[row]);

    public SparseMatrix Times(SparseMatrix right)
    {
        var product = new SparseBuilder(right.Columns);
        for (int row = 0; row < Rows; row++, product.EndRow())
        {
            for (int k = starts[row]; k < starts[row + 1]; k++)
            {
                product.AddRow(values[k], right, columns[k]);
            }
        }

        return product.Build();
    }

    public SparseMatrix Transposed()
    {
        int[] newStarts = new int[Columns + 1], newColumns = new int[Count];
        double[] newValues = new double[Count];
        for (int k = 0; k < Count; k++)
        {
            newStarts[columns[k]]++;
        }

        for (int column = 1; column <= Columns; column++)
        {
            newStarts[column] += newStarts[column - 1];
        }

        // Filling each row from its end leaves its start behind.
        for (int row = Rows - 1; row >= 0; row--)
        {
            for (int k = starts[row]; k < starts[row + 1]; k++)
            {
                int position = --newStarts[columns[k]];
                (newColumns[position], newValues[position]) = (row, values[k]);
            }
        }

        return new(Rows, newStarts, newColumns, newValues);
    }

    /// <summary>The largest sum of the sizes in a row, which bounds every eigenvalue.</summary>
    public double InfinityNorm()
    {
        double norm = 0;
        for (int row = 0; row < Rows; row++)
        {
            norm = Math.Max(norm, VectorOps.SumOfSizes(ValuesOf(row)));
        }

        return norm;
    }

    /// <summary><c>dense += scale this</c>.</summary>
    public void AddTo(double scale, in MatrixView dense)
    {
        for (int row = 0; row < Rows; row++)
        {
            for (int k = starts[row]; k < starts[row + 1]; k++)
            {
                dense[row, columns[k]] += scale * values[k];
            }
        }
    }

    /// <summary><c>y += scale this x</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyAdd(double scale, ReadOnlySpan<double> x, Span<double> y)
    {
        for (int row = 0; row < Rows; row++)
        {
            double sum = 0;
            for (int k = starts[row]; k < starts[row + 1]; k++)
            {
                sum += values[k] * x[columns[k]];
            }

            y[row] += scale * sum;
        }
    }

    /// <summary>
    /// <c>y += scale this x</c>, for the rows of this matrix from <paramref name="firstRow"/> on. The dense matrices may have
    /// spare rows, and their width is a multiple of 4.
    /// </summary>
    public void MultiplyAdd(double scale, in MatrixView x, in MatrixView y, int firstRow = 0)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(x.Rows, Columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual((x.Columns, x.Columns % 4), (y.Columns, 0));
        if (Vector256.IsHardwareAccelerated)
        {
            MultiplyAdd<Lanes4, Vector256<double>>(scale, x, y, firstRow);
        }
        else
        {
            MultiplyAdd<Lanes2, Vector128<double>>(scale, x, y, firstRow);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyAdd<TLanes, T>(double scale, in MatrixView x, in MatrixView y, int firstRow)
        where TLanes : ILanes<T>
        where T : struct
    {
        nint width = x.Columns, stride = x.Stride, lanes = TLanes.Count;
        int rows = Math.Min(Rows - firstRow, y.Rows);
        T scales = TLanes.Broadcast(scale);
        fixed (double* xData = x.Data, yData = y.Data, value = values)
        fixed (int* start = starts, column = columns)
        {
            double* sources = xData + x.Offset, target = yData + y.Offset;
            for (int row = firstRow; row < firstRow + rows; row++, target += y.Stride)
            {
                nint first = start[row], end = start[row + 1], j = 0;
                for (; j + (4 * lanes) <= width; j += 4 * lanes)
                {
                    T s0 = default, s1 = default, s2 = default, s3 = default;
                    for (nint k = first; k < end; k++)
                    {
                        T factor = TLanes.Broadcast(value[k]);
                        double* source = sources + (column[k] * stride) + j;
                        s0 = TLanes.MultiplyAdd(factor, TLanes.Load(source), s0);
                        s1 = TLanes.MultiplyAdd(factor, TLanes.Load(source + lanes), s1);
                        s2 = TLanes.MultiplyAdd(factor, TLanes.Load(source + (2 * lanes)), s2);
                        s3 = TLanes.MultiplyAdd(factor, TLanes.Load(source + (3 * lanes)), s3);
                    }

                    TLanes.Store(TLanes.MultiplyAdd(scales, s0, TLanes.Load(target + j)), target + j);
                    TLanes.Store(TLanes.MultiplyAdd(scales, s1, TLanes.Load(target + j + lanes)), target + j + lanes);
                    TLanes.Store(TLanes.MultiplyAdd(scales, s2, TLanes.Load(target + j + (2 * lanes))), target + j + (2 * lanes));
                    TLanes.Store(TLanes.MultiplyAdd(scales, s3, TLanes.Load(target + j + (3 * lanes))), target + j + (3 * lanes));
                }

                for (; j < width; j += lanes)
                {
                    T sum = default;
                    for (nint k = first; k < end; k++)
                    {
                        sum = TLanes.MultiplyAdd(
                            TLanes.Broadcast(value[k]), TLanes.Load(sources + (column[k] * stride) + j), sum);
                    }

                    TLanes.Store(TLanes.MultiplyAdd(scales, sum, TLanes.Load(target + j)), target + j);
                }
            }
        }
    }
}
