namespace SpinLink.Numerics;

/// <summary>The SplitMix64 generator, whose n-th number needs none of those before it.</summary>
internal static class SplitMix
{
    private const ulong Step = 0x9E3779B97F4A7C15;

    /// <summary>The number with this index, from 0, in the sequence of a seed.</summary>
    public static ulong At(ulong seed, long index)
    {
        ulong bits = seed + (((ulong)index + 1) * Step);
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
