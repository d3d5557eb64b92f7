using System.Numerics;

namespace SpinLink;

/// <summary>A density matrix of the nuclei: a mixture of sectors, each with fixed total spins of its shells.</summary>
public sealed record NuclearState
{
    internal NuclearState(IReadOnlyList<StateSector> sectors) => Sectors = sectors;

    /// <summary>The sectors; a polarised start has one.</summary>
    public IReadOnlyList<StateSector> Sectors { get; internal init; }
}

/// <summary>A density matrix of trace 1 on a product of collective spins. It is block diagonal in the total Jz.</summary>
public sealed record StateSector
{
    internal StateSector(double weight, IReadOnlyList<CollectiveSpin> spins, IReadOnlyList<StateBlock> blocks) =>
        (Weight, Spins, Blocks) = (weight, spins, blocks);

    /// <summary>The sector's probability.</summary>
    public double Weight { get; internal init; }

    /// <summary>The factors of the Hilbert space, those of dot 1 first.</summary>
    public IReadOnlyList<CollectiveSpin> Spins { get; internal init; }

    /// <summary>The blocks. A basis state that none of them lists was cut off and has no population.</summary>
    public IReadOnlyList<StateBlock> Blocks { get; internal init; }
}

/// <summary>The part of a density matrix with one total Jz.</summary>
public sealed record StateBlock
{
    internal StateBlock(IReadOnlyList<IReadOnlyList<double>> basis, IReadOnlyList<Complex> elements) =>
        (Basis, Elements) = (basis, elements);

    /// <summary>For each basis state, the projection M of each collective spin.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Basis { get; internal init; }

    /// <summary>The matrix elements in that basis, row by row.</summary>
    public IReadOnlyList<Complex> Elements { get; internal init; }
}
