namespace SpinLink;

/// <summary>The nuclei of one dot that share a coupling.</summary>
/// <param name="Coupling">The coupling g of each nucleus, scaled so that <c>Σ g² = 1/(2I)</c> over the dot's nuclei.</param>
/// <param name="Count">The number of nuclei.</param>
public readonly record struct Shell(double Coupling, int Count);
