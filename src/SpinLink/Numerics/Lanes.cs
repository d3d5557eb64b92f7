using System.Runtime.Intrinsics;

namespace SpinLink.Numerics;

/// <summary>A vector of doubles of some width, so that one kernel serves every processor.</summary>
internal unsafe interface ILanes<T>
    where T : struct
{
    static abstract int Count { get; }

    static abstract T Load(double* source);

    static abstract T Broadcast(double value);

    /// <summary><c>a b + c</c>, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    static abstract T Multiply(T a, T b);

    static abstract T Subtract(T a, T b);

    static abstract void Store(T value, double* target);
}

internal readonly unsafe struct Lanes8 : ILanes<Vector512<double>>
{
    public static int Count => 8;

    public static Vector512<double> Load(double* source) => Vector512.Load(source);

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Vector512.MultiplyAddEstimate(a, b, c);

    public static Vector512<double> Multiply(Vector512<double> a, Vector512<double> b) => a * b;

    public static Vector512<double> Subtract(Vector512<double> a, Vector512<double> b) => a - b;

    public static void Store(Vector512<double> value, double* target) => value.Store(target);
}

internal readonly unsafe struct Lanes4 : ILanes<Vector256<double>>
{
    public static int Count => 4;

    public static Vector256<double> Load(double* source) => Vector256.Load(source);

    public static Vector256<double> Broadcast(double value) => Vector256.Create(value);

    public static Vector256<double> MultiplyAdd(Vector256<double> a, Vector256<double> b, Vector256<double> c) =>
        Vector256.MultiplyAddEstimate(a, b, c);

    public static Vector256<double> Multiply(Vector256<double> a, Vector256<double> b) => a * b;

    public static Vector256<double> Subtract(Vector256<double> a, Vector256<double> b) => a - b;

    public static void Store(Vector256<double> value, double* target) => value.Store(target);
}

internal readonly unsafe struct Lanes2 : ILanes<Vector128<double>>
{
    public static int Count => 2;

    public static Vector128<double> Load(double* source) => Vector128.Load(source);

    public static Vector128<double> Broadcast(double value) => Vector128.Create(value);

    public static Vector128<double> MultiplyAdd(Vector128<double> a, Vector128<double> b, Vector128<double> c) =>
        Vector128.MultiplyAddEstimate(a, b, c);

    public static Vector128<double> Multiply(Vector128<double> a, Vector128<double> b) => a * b;

    public static Vector128<double> Subtract(Vector128<double> a, Vector128<double> b) => a - b;

    public static void Store(Vector128<double> value, double* target) => value.Store(target);
}

internal readonly unsafe struct Lanes1 : ILanes<double>
{
    public static int Count => 1;

    public static double Load(double* source) => *source;

    public static double Broadcast(double value) => value;

    public static double MultiplyAdd(double a, double b, double c) => double.MultiplyAddEstimate(a, b, c);

    public static double Multiply(double a, double b) => a * b;

    public static double Subtract(double a, double b) => a - b;

    public static void Store(double value, double* target) => *target = value;
}
