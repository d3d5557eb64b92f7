using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SpinLink.Numerics;

/// <summary>Transposes a matrix in 4 × 4 tiles where the processor can, and element by element elsewhere.</summary>
internal static unsafe class Transposition
{
    /// <summary><c>target = sourceᵀ</c>. The two must not overlap.</summary>
    public static void Copy(in MatrixView source, in MatrixView target) => Transpose(source, target, 1, adds: false);

    /// <summary><c>target += scale sourceᵀ</c>. The two must not overlap.</summary>
    public static void Add(in MatrixView source, in MatrixView target, double scale = 1) =>
        Transpose(source, target, scale, adds: true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transpose(in MatrixView source, in MatrixView target, double scale, bool adds)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((target.Rows, target.Columns), (source.Columns, source.Rows));
        int tiledRows = Avx.IsSupported ? source.Rows & ~3 : 0;
        int tiledColumns = source.Columns & ~3;
        nint from = source.Stride, to = target.Stride;
        fixed (double* sourceData = source.Data, targetData = target.Data)
        {
            double* a = sourceData + source.Offset, b = targetData + target.Offset;
            for (int row = 0; row < tiledRows; row += 4)
            {
                for (int column = 0; column < tiledColumns; column += 4)
                {
                    double* tile = a + (row * from) + column, image = b + (column * to) + row;
                    Vector256<double> r0 = Avx.LoadVector256(tile), r1 = Avx.LoadVector256(tile + from);
                    Vector256<double> r2 = Avx.LoadVector256(tile + (2 * from)), r3 = Avx.LoadVector256(tile + (3 * from));
                    Vector256<double> low01 = Avx.UnpackLow(r0, r1), high01 = Avx.UnpackHigh(r0, r1);
                    Vector256<double> low23 = Avx.UnpackLow(r2, r3), high23 = Avx.UnpackHigh(r2, r3);
                    Put(Avx.Permute2x128(low01, low23, 0x20), image, scale, adds);
                    Put(Avx.Permute2x128(high01, high23, 0x20), image + to, scale, adds);
                    Put(Avx.Permute2x128(low01, low23, 0x31), image + (2 * to), scale, adds);
                    Put(Avx.Permute2x128(high01, high23, 0x31), image + (3 * to), scale, adds);
                }
            }

            for (int row = tiledColumns == source.Columns ? tiledRows : 0; row < source.Rows; row++)
            {
                for (int column = row < tiledRows ? tiledColumns : 0; column < source.Columns; column++)
                {
                    double value = a[(row * from) + column];
                    b[(column * to) + row] = adds ? b[(column * to) + row] + (scale * value) : value;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(Vector256<double> value, double* target, double scale, bool adds) =>
        Avx.Store(target, adds ? Avx.LoadVector256(target) + (scale * value) : value);
}
