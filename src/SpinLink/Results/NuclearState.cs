using System.Numerics;

namespace SpinLink;

/// <summary>A density matrix of the nuclei: a mixture of sectors, each with fixed total spins of its shells.</summary>
/// <param name="Sectors">The sectors; a polarised start has one.</param>
public sealed record NuclearState(IReadOnlyList<StateSector> Sectors);

/// <summary>A density matrix of trace 1 on a product of collective spins. It is block diagonal in the total Jz.</summary>
/// <param name="Weight">The sector's probability.</param>
/// <param name="Spins">The factors of the Hilbert space, those of dot 1 first.</param>
/// <param name="Blocks">The blocks. A basis state that none of them lists was cut off and has no population.</param>
public sealed record StateSector(double Weight, IReadOnlyList<CollectiveSpin> Spins, IReadOnlyList<StateBlock> Blocks);

/// <summary>Equally coupled nuclei that act as one spin.</summary>
/// <param name="Dot">The dot, counted from 1.</param>
/// <param name="Spin">The total spin J.</param>
/// <param name="Coupling">The coupling g, so that the spin adds <c>g J</c> to the dot's operator A.</param>
public readonly record struct CollectiveSpin(int Dot, double Spin, double Coupling);

/// <summary>The part of a density matrix with one total Jz.</summary>
/// <param name="Basis">For each basis state, the projection M of each collective spin.</param>
/// <param name="Elements">The matrix elements in that basis, row by row.</param>
public sealed record StateBlock(IReadOnlyList<IReadOnlyList<double>> Basis, IReadOnlyList<Complex> Elements);
