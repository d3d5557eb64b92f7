namespace SpinLink;

/// <summary>Equally coupled nuclei that act as one spin.</summary>
/// <param name="Dot">The dot, counted from 1.</param>
/// <param name="Spin">The total spin J.</param>
/// <param name="Coupling">The coupling g, so that the spin adds <c>g J</c> to the dot's operator A.</param>
public readonly record struct CollectiveSpin(int Dot, double Spin, double Coupling);
