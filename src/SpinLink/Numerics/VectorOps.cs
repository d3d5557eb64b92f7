using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpinLink.Numerics;

/// <summary>Vector arithmetic at the processor's vector width. The first span sets the length.</summary>
internal static class VectorOps
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> xs = Vectors(x), ys = Vectors(y[..x.Length]);
        Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
        int i = 0;
        for (; i + 4 <= xs.Length; i += 4)
        {
            s0 = Vector.MultiplyAddEstimate(xs[i], ys[i], s0);
            s1 = Vector.MultiplyAddEstimate(xs[i + 1], ys[i + 1], s1);
            s2 = Vector.MultiplyAddEstimate(xs[i + 2], ys[i + 2], s2);
            s3 = Vector.MultiplyAddEstimate(xs[i + 3], ys[i + 3], s3);
        }

        for (; i < xs.Length; i++)
        {
            s0 = Vector.MultiplyAddEstimate(xs[i], ys[i], s0);
        }

        double sum = Vector.Sum(s0 + s1 + (s2 + s3));
        for (i *= Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    public static double SumOfSizes(ReadOnlySpan<double> x)
    {
        double sum = 0;
        foreach (double value in x)
        {
            sum += Math.Abs(value);
        }

        return sum;
    }

    /// <summary><c>y += a x</c>.</summary>
    public static void AddScaled(double a, ReadOnlySpan<double> x, Span<double> y) => Combine(a, x, 1, y);

    /// <summary><c>x *= a</c>.</summary>
    public static void Scale(double a, Span<double> x) => Combine(a, x, 0, x);

    /// <summary><c>y = a x + b y</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(double a, ReadOnlySpan<double> x, double b, Span<double> y)
    {
        ReadOnlySpan<Vector<double>> xs = Vectors(x);
        Span<Vector<double>> ys = Vectors(y[..x.Length]);
        Vector<double> av = new(a), bv = new(b);
        for (int i = 0; i < xs.Length; i++)
        {
            ys[i] = Vector.MultiplyAddEstimate(av, xs[i], bv * ys[i]);
        }

        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            y[i] = double.MultiplyAddEstimate(a, x[i], b * y[i]);
        }
    }

    /// <summary><c>sum += x</c> and <c>after = before + x</c>, in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddToBoth(ReadOnlySpan<double> x, Span<double> sum, ReadOnlySpan<double> before, Span<double> after)
    {
        ReadOnlySpan<Vector<double>> xs = Vectors(x), befores = Vectors(before[..x.Length]);
        Span<Vector<double>> sums = Vectors(sum[..x.Length]), afters = Vectors(after[..x.Length]);
        for (int i = 0; i < xs.Length; i++)
        {
            (sums[i], afters[i]) = (sums[i] + xs[i], befores[i] + xs[i]);
        }

        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            (sum[i], after[i]) = (sum[i] + x[i], before[i] + x[i]);
        }
    }

    /// <summary><c>y += a ∘ x</c>, element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(ReadOnlySpan<double> a, ReadOnlySpan<double> x, Span<double> y)
    {
        ReadOnlySpan<Vector<double>> factors = Vectors(a), xs = Vectors(x[..a.Length]);
        Span<Vector<double>> ys = Vectors(y[..a.Length]);
        for (int i = 0; i < factors.Length; i++)
        {
            ys[i] = Vector.MultiplyAddEstimate(factors[i], xs[i], ys[i]);
        }

        for (int i = factors.Length * Vector<double>.Count; i < a.Length; i++)
        {
            y[i] = double.MultiplyAddEstimate(a[i], x[i], y[i]);
        }
    }

    /// <summary><c>x ∘= a</c>, element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyElements(ReadOnlySpan<double> a, Span<double> x)
    {
        ReadOnlySpan<Vector<double>> factors = Vectors(a);
        Span<Vector<double>> xs = Vectors(x[..a.Length]);
        for (int i = 0; i < factors.Length; i++)
        {
            xs[i] *= factors[i];
        }

        for (int i = factors.Length * Vector<double>.Count; i < a.Length; i++)
        {
            x[i] *= a[i];
        }
    }

    /// <summary>The plane rotation <c>(x, y) = (cos x − sin y, sin x + cos y)</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rotate(Span<double> x, Span<double> y, double cos, double sin)
    {
        Span<Vector<double>> xs = Vectors(x), ys = Vectors(y[..x.Length]);
        for (int i = 0; i < xs.Length; i++)
        {
            (xs[i], ys[i]) = ((cos * xs[i]) - (sin * ys[i]), (sin * xs[i]) + (cos * ys[i]));
        }

        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            (x[i], y[i]) = ((cos * x[i]) - (sin * y[i]), (sin * x[i]) + (cos * y[i]));
        }
    }

    private static Span<Vector<double>> Vectors(Span<double> x) => MemoryMarshal.Cast<double, Vector<double>>(x);

    private static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> x) => MemoryMarshal.Cast<double, Vector<double>>(x);
}
