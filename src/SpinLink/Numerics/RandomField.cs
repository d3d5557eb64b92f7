namespace SpinLink.Numerics;

/// <summary>Uniform random numbers that are addressed by integers instead of drawn in sequence.</summary>
internal readonly record struct RandomField(ulong State)
{
    /// <summary>The number at this address, from 0 to below 1.</summary>
    public double Value => (State >> 11) * (1.0 / (1UL << 53));

    /// <summary>Extends the address.</summary>
    public RandomField At(long index) => new(SplitMix.At(State, index));
}
