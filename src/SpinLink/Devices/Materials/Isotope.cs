namespace SpinLink.Devices;

/// <summary>A kind of nucleus that has spin.</summary>
/// <param name="Name">The mass number and the element, such as <c>69Ga</c>.</param>
/// <param name="Abundance">The share of its sublattice's sites that it holds. What the isotopes leave over has no spin.</param>
/// <param name="Weight">Its hyperfine coupling at a given electron density, relative to the material's other isotopes.</param>
/// <param name="Sublattice">1, or 2 for the anions of zinc blende.</param>
public sealed record Isotope(string Name, double Abundance, double Weight = 1, int Sublattice = 1)
{
    internal string Element => Nuclide.Parse(Name)?.Element ?? Name;
}
