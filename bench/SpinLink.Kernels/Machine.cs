using System.Diagnostics;
using System.Runtime.CompilerServices;
using SpinLink.Numerics;

namespace SpinLink.Kernels;

/// <summary>What one core can do at best.</summary>
internal static class Machine
{
    /// <summary>The shortest time of an action, among the runs that fit into a third of a second.</summary>
    public static double Seconds(Action action)
    {
        double best = double.PositiveInfinity;
        action();
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 0.3;)
        {
            long before = Stopwatch.GetTimestamp();
            action();
            best = Math.Min(best, (Stopwatch.GetTimestamp() - before) / (double)Stopwatch.Frequency);
        }

        return best;
    }

    /// <summary>Operations a second in independent fused multiply-adds that never leave the registers.</summary>
    public static double PeakArithmetic<TLanes, T>()
        where TLanes : ILanes<T>
        where T : struct
    {
        const int Rounds = 1_000_000;
        return 2.0 * 12 * TLanes.Count * Rounds / Seconds(() => Chains<TLanes, T>(Rounds, 1e-9));
    }

    /// <summary>
    /// Bytes a second in reading an array far larger than the caches, with the runtime's own vectorised search.
    /// </summary>
    public static double PeakBandwidth()
    {
        long[] memory = new long[1 << 26];
        Array.Fill(memory, 1);
        return 8.0 * memory.Length / Seconds(() => GC.KeepAlive(memory.AsSpan().IndexOf(0)));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T[] Chains<TLanes, T>(int rounds, double seed)
        where TLanes : ILanes<T>
        where T : struct
    {
        T x = TLanes.Broadcast(seed), a = x, b = x, c = x, d = x, e = x, f = x, g = x, h = x, i = x, j = x, k = x, l = x;
        for (int round = 0; round < rounds; round++)
        {
            (a, b, c) = (TLanes.MultiplyAdd(x, x, a), TLanes.MultiplyAdd(x, x, b), TLanes.MultiplyAdd(x, x, c));
            (d, e, f) = (TLanes.MultiplyAdd(x, x, d), TLanes.MultiplyAdd(x, x, e), TLanes.MultiplyAdd(x, x, f));
            (g, h, i) = (TLanes.MultiplyAdd(x, x, g), TLanes.MultiplyAdd(x, x, h), TLanes.MultiplyAdd(x, x, i));
            (j, k, l) = (TLanes.MultiplyAdd(x, x, j), TLanes.MultiplyAdd(x, x, k), TLanes.MultiplyAdd(x, x, l));
        }

        T first = TLanes.MultiplyAdd(TLanes.MultiplyAdd(a, b, c), TLanes.MultiplyAdd(d, e, f), TLanes.MultiplyAdd(g, h, i));
        T second = TLanes.MultiplyAdd(TLanes.MultiplyAdd(j, k, l), first, x);
        return [second];
    }
}
