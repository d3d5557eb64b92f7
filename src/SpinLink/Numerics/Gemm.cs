using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpinLink.Numerics;

/// <summary>
/// Dense matrix products on one thread. Each element is summed in the same order whatever the vector width and however the
/// caller splits the rows or columns, so results do not depend on the number of threads.
/// </summary>
internal static unsafe class Gemm
{
    // A slice of b this deep and three vectors wide stays in the first-level cache while the rows of a pass by.
    private const int DepthPerPass = 128;
    private const int RowsPerPass = 128;

    /// <summary><c>c = a b</c>. The product must not overlap the factors.</summary>
    public static void Multiply(in MatrixView a, in MatrixView b, in MatrixView c)
    {
        c.Clear();
        MultiplyAdd(1, a, b, c);
    }

    public static MatrixView Product(in MatrixView a, in MatrixView b)
    {
        var product = new MatrixView(a.Rows, b.Columns);
        MultiplyAdd(1, a, b, product);
        return product;
    }

    /// <summary><c>c += scale a b</c>. The sum must not overlap the factors.</summary>
    public static void MultiplyAdd(double scale, in MatrixView a, in MatrixView b, in MatrixView c)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((a.Rows, a.Columns, b.Columns), (c.Rows, b.Rows, c.Columns));
        fixed (double* aData = a.Data, bData = b.Data, cData = c.Data)
        {
            for (int depth = 0; depth < a.Columns; depth += DepthPerPass)
            {
                for (int row = 0; row < a.Rows; row += RowsPerPass)
                {
                    var pass = new Pass(
                        scale, Math.Min(RowsPerPass, a.Rows - row), Math.Min(DepthPerPass, a.Columns - depth), c.Columns,
                    aData + a.Offset + ((nint)row * a.Stride) + depth, a.Stride,
                        bData + b.Offset + ((nint)depth * b.Stride), b.Stride,
                        cData + c.Offset + ((nint)row * c.Stride), c.Stride);
                    int column = Vector512.IsHardwareAccelerated ? pass.Run<Lanes8, Vector512<double>>(0) : 0;
                    column = Vector256.IsHardwareAccelerated ? pass.Run<Lanes4, Vector256<double>>(column) : column;
                    column = Vector128.IsHardwareAccelerated ? pass.Run<Lanes2, Vector128<double>>(column) : column;
                    pass.Run<Lanes1, double>(column);
                }
            }
        }
    }

    private readonly struct Pass(
        double scale, int rows, int depth, int columns, double* a, nint aStride, double* b, nint bStride, double* c, nint cStride)
    {
        /// <summary>Does as many columns as fill whole vectors, and returns the first that is left.</summary>
        public int Run<TLanes, T>(int column)
            where TLanes : ILanes<T>
            where T : struct
        {
            while (columns - column >= TLanes.Count)
            {
                int left = (columns - column) / TLanes.Count;
                int vectors = left == 4 ? 2 : Math.Min(left, 3);
                for (int row = 0; row < rows; row += 4)
                {
                    switch (vectors)
                    {
                        case 3: Tile<TLanes, T, Three>(row, column); break;
                        case 2: Tile<TLanes, T, Two>(row, column); break;
                        default: Tile<TLanes, T, One>(row, column); break;
                    }
                }

                column += vectors * TLanes.Count;
            }

            return column;
        }

        /// <summary>
        /// Four rows by up to three vectors, held in registers. Past the last row it repeats that row and stores nothing.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private void Tile<TLanes, T, TWidth>(int row, int column)
            where TLanes : ILanes<T>
            where T : struct
            where TWidth : IWidth
        {
            int last = Math.Min(3, rows - 1 - row), steps = depth;
            double* a0 = a + (row * aStride), a1 = a0 + (Math.Min(1, last) * aStride);
            double* a2 = a0 + (Math.Min(2, last) * aStride), a3 = a0 + (last * aStride), source = b + column;
            nint stride = bStride;
            T s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default;
            T s20 = default, s21 = default, s22 = default, s30 = default, s31 = default, s32 = default;
            for (nint k = 0; k < steps; k++, source += stride)
            {
                T b0 = TLanes.Load(source);
                T b1 = TWidth.Vectors > 1 ? TLanes.Load(source + TLanes.Count) : default;
                T b2 = TWidth.Vectors > 2 ? TLanes.Load(source + (2 * TLanes.Count)) : default;
                Accumulate<TLanes, T, TWidth>(a0[k], b0, b1, b2, ref s00, ref s01, ref s02);
                Accumulate<TLanes, T, TWidth>(a1[k], b0, b1, b2, ref s10, ref s11, ref s12);
                Accumulate<TLanes, T, TWidth>(a2[k], b0, b1, b2, ref s20, ref s21, ref s22);
                Accumulate<TLanes, T, TWidth>(a3[k], b0, b1, b2, ref s30, ref s31, ref s32);
            }

            double* target = c + (row * cStride) + column;
            AddTo<TLanes, T, TWidth>(true, target, s00, s01, s02);
            AddTo<TLanes, T, TWidth>(last > 0, target + cStride, s10, s11, s12);
            AddTo<TLanes, T, TWidth>(last > 1, target + (2 * cStride), s20, s21, s22);
            AddTo<TLanes, T, TWidth>(last > 2, target + (3 * cStride), s30, s31, s32);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Accumulate<TLanes, T, TWidth>(double factor, T b0, T b1, T b2, ref T s0, ref T s1, ref T s2)
            where TLanes : ILanes<T>
            where T : struct
            where TWidth : IWidth
        {
            T factors = TLanes.Broadcast(factor);
            s0 = TLanes.MultiplyAdd(factors, b0, s0);
            s1 = TWidth.Vectors > 1 ? TLanes.MultiplyAdd(factors, b1, s1) : s1;
            s2 = TWidth.Vectors > 2 ? TLanes.MultiplyAdd(factors, b2, s2) : s2;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void AddTo<TLanes, T, TWidth>(bool rowExists, double* target, T s0, T s1, T s2)
            where TLanes : ILanes<T>
            where T : struct
            where TWidth : IWidth
        {
            if (!rowExists)
            {
                return;
            }

            T scales = TLanes.Broadcast(scale);
            TLanes.Store(TLanes.MultiplyAdd(scales, s0, TLanes.Load(target)), target);
            if (TWidth.Vectors > 1)
            {
                TLanes.Store(TLanes.MultiplyAdd(scales, s1, TLanes.Load(target + TLanes.Count)), target + TLanes.Count);
            }

            if (TWidth.Vectors > 2)
            {
                TLanes.Store(
                    TLanes.MultiplyAdd(scales, s2, TLanes.Load(target + (2 * TLanes.Count))), target + (2 * TLanes.Count));
            }
        }
    }

    // The width of a tile as a type, so that the compiler drops the unused vectors.
    private interface IWidth
    {
        static abstract int Vectors { get; }
    }

    private readonly struct One : IWidth
    {
        public static int Vectors => 1;
    }

    private readonly struct Two : IWidth
    {
        public static int Vectors => 2;
    }

    private readonly struct Three : IWidth
    {
        public static int Vectors => 3;
    }
}
