using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpinLink.Numerics;

/// <summary>
/// Arithmetic on whole 64-byte vectors of floats or doubles. A narrower processor does each vector in parts, so sums are taken
/// in the same order on all. Every number that is read must be finite, also one that is multiplied by 0.
/// </summary>
internal static unsafe class Wide<T>
    where T : unmanaged
{
    // Partial sums move to double precision this often, which keeps a float sum's error near one rounding.
    private const int VectorsPerSum = 128;

    public static int Lanes => Vector512<T>.Count;

    public static int VectorsFor(int numbers) => (numbers + Lanes - 1) / Lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Narrow(double value) =>
        typeof(T) == typeof(float) ? Unsafe.BitCast<float, T>((float)value) : Unsafe.BitCast<double, T>(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Widen(T value) =>
        typeof(T) == typeof(float) ? Unsafe.BitCast<T, float>(value) : Unsafe.BitCast<T, double>(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Broadcast(double value) => Vector512.Create(Narrow(value));

    /// <summary><c>a b + c</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> MultiplyAdd(Vector512<T> a, Vector512<T> b, Vector512<T> c) => typeof(T) == typeof(float)
        ? Vector512.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
        : Vector512.MultiplyAddEstimate(a.AsDouble(), b.AsDouble(), c.AsDouble()).As<double, T>();

    /// <summary>The dot product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(Vector512<T>* x, Vector512<T>* y, nint length)
    {
        double total = 0;
        for (nint i = 0; i < length;)
        {
            nint end = Math.Min(length, i + VectorsPerSum);
            Vector512<T> even = default, odd = default;
            for (; i + 1 < end; i += 2)
            {
                even = MultiplyAdd(x[i], y[i], even);
                odd = MultiplyAdd(x[i + 1], y[i + 1], odd);
            }

            if (i < end)
            {
                even = MultiplyAdd(x[i], y[i], even);
                i++;
            }

            total += Widen(Vector512.Sum(even + odd));
        }

        return total;
    }

    /// <summary><c>y += a x</c>, and then the dot product of y and z, which may be y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double AddAndDot(double a, Vector512<T>* x, Vector512<T>* y, Vector512<T>* z, nint length)
    {
        Vector512<T> av = Broadcast(a);
        double total = 0;
        for (nint i = 0; i < length;)
        {
            Vector512<T> sum = default;
            for (nint end = Math.Min(length, i + VectorsPerSum); i < end; i++)
            {
                Vector512<T> value = y[i] = MultiplyAdd(av, x[i], y[i]);
                sum = MultiplyAdd(value, z[i], sum);
            }

            total += Widen(Vector512.Sum(sum));
        }

        return total;
    }

    /// <summary><c>y = a x + b y</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(double a, Vector512<T>* x, double b, Vector512<T>* y, nint length)
    {
        Vector512<T> av = Broadcast(a), bv = Broadcast(b);
        for (nint i = 0; i < length; i++)
        {
            y[i] = MultiplyAdd(av, x[i], bv * y[i]);
        }
    }

    /// <summary>
    /// <c>y = a x + b y</c> for complex numbers, stored as a vector of real parts, then one of imaginary parts, and so on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(System.Numerics.Complex a, Vector512<T>* x, double b, Vector512<T>* y, nint length)
    {
        Vector512<T> real = Broadcast(a.Real), imaginary = Broadcast(a.Imaginary), negated = -imaginary, bv = Broadcast(b);
        for (nint i = 0; i < length; i += 2)
        {
            Vector512<T> re = x[i], im = x[i + 1];
            y[i] = MultiplyAdd(real, re, MultiplyAdd(negated, im, bv * y[i]));
            y[i + 1] = MultiplyAdd(real, im, MultiplyAdd(imaginary, re, bv * y[i + 1]));
        }
    }

    /// <summary><c>(x, y) = (xx x + xy y, yx x + yy y)</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mix(in Matrix2 matrix, Vector512<T>* x, Vector512<T>* y, nint length)
    {
        Vector512<T> xx = Broadcast(matrix.XX), xy = Broadcast(matrix.XY), yx = Broadcast(matrix.YX), yy = Broadcast(matrix.YY);
        for (nint i = 0; i < length; i++)
        {
            Vector512<T> first = x[i], second = y[i];
            x[i] = MultiplyAdd(xx, first, xy * second);
            y[i] = MultiplyAdd(yx, first, yy * second);
        }
    }
}

/// <summary>A 2 × 2 matrix, row by row.</summary>
internal readonly record struct Matrix2(double XX, double XY, double YX, double YY);
