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

/// <summary>A name such as <c>Si</c>, <c>29Si</c>, <c>Si29</c> or <c>Si-29</c>, in any letter case.</summary>
internal readonly record struct Nuclide(string Element, int? MassNumber)
{
    public static Nuclide? Parse(string name)
    {
        ReadOnlySpan<char> text = name.AsSpan().Trim();
        ReadOnlySpan<char> element = text.Trim("0123456789-");
        int start = text.IndexOf(element);
        ReadOnlySpan<char> before = text[..start].Trim('-');
        ReadOnlySpan<char> after = text[(start + element.Length)..].Trim('-');
        if (element.Length is 0 or > 2 || !char.IsAsciiLetter(element[0]) || !char.IsAsciiLetter(element[^1]))
        {
            return null;
        }

        string symbol = char.ToUpperInvariant(element[0]) + element[1..].ToString().ToLowerInvariant();
        return (before.IsEmpty, after.IsEmpty) switch
        {
            (true, true) => new(symbol, null),
            (false, false) => null,
            _ => int.TryParse(before.IsEmpty ? after : before, out int mass) ? new(symbol, mass) : null,
        };
    }
}
