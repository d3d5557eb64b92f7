namespace SpinLink.Devices;

/// <summary>The arrangement of atoms in a cubic cell, whose edges lie along x, y and z.</summary>
public sealed class CrystalStructure
{
    private static readonly Position[] FaceCenters = [new(0, 0, 0), new(0, 0.5, 0.5), new(0.5, 0, 0.5), new(0.5, 0.5, 0)];
    private static readonly Position[] Shifted = Array.ConvertAll(FaceCenters, site => site + new Position(0.25, 0.25, 0.25));

    private CrystalStructure(string name, params Position[][] sublattices)
    {
        Name = name;
        Sublattices = sublattices;
    }

    /// <summary>Eight like atoms in a cell, as in Si.</summary>
    public static CrystalStructure Diamond { get; } = new("diamond", [[.. FaceCenters, .. Shifted]]);

    /// <summary>Four cations (sublattice 1) and four anions (sublattice 2) in a cell, as in GaAs.</summary>
    public static CrystalStructure ZincBlende { get; } = new("zincblende", FaceCenters, Shifted);

    /// <summary>Four like atoms in a cell.</summary>
    public static CrystalStructure FaceCenteredCubic { get; } = new("fcc", [FaceCenters]);

    /// <summary>One atom in a cell.</summary>
    public static CrystalStructure SimpleCubic { get; } = new("cubic", [[default]]);

    /// <summary>Every structure.</summary>
    public static IReadOnlyList<CrystalStructure> All { get; } = [Diamond, ZincBlende, FaceCenteredCubic, SimpleCubic];

    /// <summary>The name in scenario files.</summary>
    public string Name { get; }

    /// <summary>The sites of each sublattice, in units of the cell's edge.</summary>
    internal Position[][] Sublattices { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
