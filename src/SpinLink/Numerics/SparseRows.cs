using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpinLink.Numerics;

/// <summary>
/// A sparse matrix S with few entries in each row, to multiply dense matrices from either side. A dense matrix is stored by
/// rows, each padded with zeros to whole vectors.
/// </summary>
internal sealed unsafe class SparseRows<T>
    where T : unmanaged
{
    // Every row has room for the longest, and zero rows fill the last tile, so that the kernels need no special cases.
    private readonly Entry[] entries;
    private readonly int[] counts;
    private readonly int width;

    public SparseRows(int rows, int columns, IReadOnlyList<(int Row, int Column, double Value)> elements)
    {
        (Rows, Columns) = (rows, columns);
        counts = new int[rows];
        foreach ((int row, _, _) in elements)
        {
            width = Math.Max(width, ++counts[row]);
        }

        entries = new Entry[Wide<T>.VectorsFor(rows) * Wide<T>.Lanes * width];
        Array.Clear(counts);
        foreach ((int row, int column, double value) in elements)
        {
            entries[(row * width) + counts[row]++] = new(column, Wide<T>.Narrow(value));
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    public long Bytes => (long)entries.Length * sizeof(Entry);

    /// <summary>The vectors of scratch that <see cref="MultiplyRight"/> needs.</summary>
    public int ScratchVectors => (Wide<T>.VectorsFor(Columns) + 3) * Wide<T>.Lanes;

    public ReadOnlySpan<Entry> Row(int row) => entries.AsSpan(row * width, counts[row]);

    /// <summary><c>y = factor S x + keep y</c>, for rows that are <paramref name="stride"/> vectors long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyLeft(double factor, Vector512<T>* x, double keep, Vector512<T>* y, nint stride)
    {
        Vector512<T> scale = Wide<T>.Broadcast(factor), kept = Wide<T>.Broadcast(keep);
        fixed (Entry* all = entries)
        {
            for (int row = 0; row < Rows; row++, y += stride)
            {
                Entry* first = all + (row * width), end = first + counts[row];
                nint column = 0;
                for (; column + 4 <= stride; column += 4)
                {
                    Vector512<T> s0 = default, s1 = default, s2 = default, s3 = default;
                    for (Entry* entry = first; entry < end; entry++)
                    {
                        Vector512<T> value = Vector512.Create(entry->Value);
                        Vector512<T>* from = x + (entry->Column * stride) + column;
                        s0 = Wide<T>.MultiplyAdd(value, from[0], s0);
                        s1 = Wide<T>.MultiplyAdd(value, from[1], s1);
                        s2 = Wide<T>.MultiplyAdd(value, from[2], s2);
                        s3 = Wide<T>.MultiplyAdd(value, from[3], s3);
                    }

                    Vector512<T>* to = y + column;
                    to[0] = Wide<T>.MultiplyAdd(scale, s0, kept * to[0]);
                    to[1] = Wide<T>.MultiplyAdd(scale, s1, kept * to[1]);
                    to[2] = Wide<T>.MultiplyAdd(scale, s2, kept * to[2]);
                    to[3] = Wide<T>.MultiplyAdd(scale, s3, kept * to[3]);
                }

                for (; column < stride; column++)
                {
                    Vector512<T> sum = default;
                    for (Entry* entry = first; entry < end; entry++)
                    {
                        sum = Wide<T>.MultiplyAdd(Vector512.Create(entry->Value), x[(entry->Column * stride) + column], sum);
                    }

                    y[column] = Wide<T>.MultiplyAdd(scale, sum, kept * y[column]);
                }
            }
        }
    }

    /// <summary>
    /// <c>y = factor x Sᵀ + keep y</c>, for <paramref name="parts"/> matrices whose vectors alternate. A panel of rows is
    /// transposed in the cache, so that the sparse product runs on whole vectors here too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyRight(
        double factor, Vector512<T>* x, double keep, Vector512<T>* y, int rows, int parts, Vector512<T>* scratch)
    {
        int lanes = Wide<T>.Lanes, sourceTiles = Wide<T>.VectorsFor(Columns), targetTiles = Wide<T>.VectorsFor(Rows);
        nint sourceStride = sourceTiles * parts, targetStride = targetTiles * parts;
        Vector512<T>* tile = scratch, image = scratch + lanes, spare = scratch + (2 * lanes), panel = scratch + (3 * lanes);
        Vector512<T> scale = Wide<T>.Broadcast(factor), kept = Wide<T>.Broadcast(keep);
        for (int top = 0; top < rows; top += lanes)
        {
            int height = Math.Min(lanes, rows - top);
            for (int part = 0; part < parts; part++)
            {
                for (int index = 0; index < sourceTiles; index++)
                {
                    Vector512<T>* from = x + (top * sourceStride) + (index * parts) + part;
                    for (int row = 0; height < lanes && row < lanes; row++)
                    {
                        tile[row] = row < height ? from[row * sourceStride] : default;
                    }

                    bool isWhole = height == lanes;
                    WideTile<T>.Transpose(isWhole ? from : tile, isWhole ? sourceStride : 1, panel + (index * lanes), spare);
                }

                for (int index = 0; index < targetTiles; index++)
                {
                    MultiplyTile(index * lanes, panel, tile);
                    WideTile<T>.Transpose(tile, 1, image, spare);
                    Vector512<T>* to = y + (top * targetStride) + (index * parts) + part;
                    for (int row = 0; row < height; row++, to += targetStride)
                    {
                        *to = Wide<T>.MultiplyAdd(scale, image[row], kept * *to);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyTile(int firstRow, Vector512<T>* panel, Vector512<T>* tile)
    {
        nint step = width;
        fixed (Entry* all = entries)
        {
            for (int row = 0; row < Wide<T>.Lanes; row += 4)
            {
                Vector512<T> s0 = default, s1 = default, s2 = default, s3 = default;
                for (Entry* a = all + ((firstRow + row) * step), b = a + (2 * step), end = a + step; a < end; a++, b++)
                {
                    s0 = Wide<T>.MultiplyAdd(Vector512.Create(a->Value), panel[a->Column], s0);
                    s1 = Wide<T>.MultiplyAdd(Vector512.Create(a[step].Value), panel[a[step].Column], s1);
                    s2 = Wide<T>.MultiplyAdd(Vector512.Create(b->Value), panel[b->Column], s2);
                    s3 = Wide<T>.MultiplyAdd(Vector512.Create(b[step].Value), panel[b[step].Column], s3);
                }

                tile[row] = s0;
                tile[row + 1] = s1;
                tile[row + 2] = s2;
                tile[row + 3] = s3;
            }
        }
    }

    public readonly record struct Entry(int Column, T Value);
}
