using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SpinLink.Numerics;

/// <summary>Transposes a square tile whose rows are 64-byte vectors: 16 × 16 floats or 8 × 8 doubles.</summary>
internal static unsafe class WideTile<T>
    where T : unmanaged
{
    /// <param name="source">The first row.</param>
    /// <param name="stride">The distance between the source's rows, in vectors.</param>
    /// <param name="target">Room for one tile, with adjacent rows.</param>
    /// <param name="spare">Room for another.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(Vector512<T>* source, nint stride, Vector512<T>* target, Vector512<T>* spare)
    {
        if (!Avx.IsSupported)
        {
            TransposeByElements(source, stride, target);
            return;
        }

        // Interleaving the upper half of the rows with the lower half, log2(lanes) times over, transposes a tile.
        InterleaveTwice(source, stride, spare);
        if (typeof(T) == typeof(float))
        {
            InterleaveTwice(spare, 1, target);
            return;
        }

        for (int row = 0; row < 4; row++)
        {
            (target[2 * row], target[(2 * row) + 1]) = Interleave(spare[row], spare[row + 4]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TransposeByElements(Vector512<T>* source, nint stride, Vector512<T>* target)
    {
        for (int row = 0; row < Wide<T>.Lanes; row++)
        {
            var from = (T*)(source + (row * stride));
            for (int column = 0; column < Wide<T>.Lanes; column++)
            {
                ((T*)(target + column))[row] = from[column];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void InterleaveTwice(Vector512<T>* source, nint stride, Vector512<T>* target)
    {
        nint quarter = Vector512<T>.Count / 4 * stride;
        for (int row = 0; row < Vector512<T>.Count / 4; row++, source += stride, target += 4)
        {
            (Vector512<T> evenLow, Vector512<T> evenHigh) = Interleave(source[0], source[2 * quarter]);
            (Vector512<T> oddLow, Vector512<T> oddHigh) = Interleave(source[quarter], source[3 * quarter]);
            (target[0], target[1]) = Interleave(evenLow, oddLow);
            (target[2], target[3]) = Interleave(evenHigh, oddHigh);
        }
    }

    /// <summary>The sequence a0, b0, a1, b1, … in two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector512<T> Low, Vector512<T> High) Interleave(Vector512<T> a, Vector512<T> b)
    {
        if (!Avx512F.IsSupported)
        {
            return (Interleave(a.GetLower(), b.GetLower()), Interleave(a.GetUpper(), b.GetUpper()));
        }

        if (typeof(T) == typeof(float))
        {
            Vector512<int> low = Vector512.Create(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
            Vector512<int> high = Vector512.Create(8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
            return (
                Avx512F.PermuteVar16x32x2(a.AsSingle(), low, b.AsSingle()).As<float, T>(),
                Avx512F.PermuteVar16x32x2(a.AsSingle(), high, b.AsSingle()).As<float, T>());
        }

        return (
            Avx512F.PermuteVar8x64x2(a.AsDouble(), Vector512.Create(0L, 8, 1, 9, 2, 10, 3, 11), b.AsDouble()).As<double, T>(),
            Avx512F.PermuteVar8x64x2(a.AsDouble(), Vector512.Create(4L, 12, 5, 13, 6, 14, 7, 15), b.AsDouble()).As<double, T>());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> Interleave(Vector256<T> a, Vector256<T> b)
    {
        bool single = typeof(T) == typeof(float);
        Vector256<float> low = single
            ? Avx.UnpackLow(a.AsSingle(), b.AsSingle())
            : Avx.UnpackLow(a.AsDouble(), b.AsDouble()).AsSingle();
        Vector256<float> high = single
            ? Avx.UnpackHigh(a.AsSingle(), b.AsSingle())
            : Avx.UnpackHigh(a.AsDouble(), b.AsDouble()).AsSingle();
        return Vector512.Create(Avx.Permute2x128(low, high, 0x20), Avx.Permute2x128(low, high, 0x31)).As<float, T>();
    }
}
