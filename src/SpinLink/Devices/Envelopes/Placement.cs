namespace SpinLink.Devices;

/// <summary>
/// One random arrangement of the isotopes. The draw at a site depends on nothing but these numbers and the site, so another
/// envelope or cutoff looks at the same crystal, and a higher abundance only adds nuclei to it.
/// </summary>
/// <param name="Seed">The seed of a whole set of placements.</param>
/// <param name="Index">The number of this placement in the set.</param>
/// <param name="Dot">The dot, counted from 1; each sits in its own piece of crystal.</param>
public sealed record Placement(long Seed = 1, int Index = 0, int Dot = 1)
{
    internal RandomField Field => new RandomField(0).At(Seed).At(Index).At(Dot);
}

/// <summary>Uniform random numbers that are addressed by integers instead of drawn in sequence.</summary>
internal readonly record struct RandomField(ulong State)
{
    /// <summary>The number at this address, from 0 to below 1.</summary>
    public double Value => (State >> 11) * (1.0 / (1UL << 53));

    /// <summary>Extends the address, by the SplitMix64 generator's step and mixing function.</summary>
    public RandomField At(long index)
    {
        ulong bits = State + (((ulong)index + 1) * 0x9E3779B97F4A7C15);
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return new(bits ^ (bits >> 31));
    }
}
