using SpinLink.Devices;

namespace SpinLink.IO;

/// <summary>
/// The Gaussian cube format. Its atoms are passed over: the nuclei come from the material's lattice or from an XYZ file.
/// </summary>
internal static class CubeReader
{
    private const int MostTitleLines = 50;

    public static GridData Read(string text, string path, DensityOptions options, List<string> notes)
    {
        var scanner = new NumberScanner(text, path);
        double[][] header = FindHeader(scanner) ?? throw TextFile.Error(
            path,
            0,
            "this is neither a nextnano .fld file, whose header has \"ndim = 3\", nor a Gaussian cube, which has two "
            + "comment lines, \"NATOMS x y z\" and three lines \"N x y z\"");
        for (double atom = 0; atom < Math.Abs(header[0][0]); atom++)
        {
            if (NextRow(scanner) is not { Length: 4 or 5 })
            {
                throw scanner.Error(
                    Invariant($"atom {atom + 1} of {Math.Abs(header[0][0])} is missing; give \"number charge x y z\" for each"));
            }
        }

        bool listsOrbitals = header[0][0] < 0;
        double sets = listsOrbitals
            ? scanner.Read(1, "data set counts")[0]
            : header[0].ElementAtOrDefault(4) is not 0 and var given ? given : 1;
        if (!double.IsInteger(sets) || sets is < 1 or > 1e6)
        {
            throw scanner.Error(Invariant($"{sets} is not a number of data sets"));
        }

        double[] ids = listsOrbitals ? scanner.Read(sets, "data set ids") : [];
        int set = DensityFile.ChooseDataSet(options, (int)sets, ids.Select(id => Invariant($"{id}")), path);

        // The last axis of the file runs fastest.
        double[][] axes = [header[3], header[2], header[1]];
        double[] all = scanner.Read(axes.Aggregate(sets, (count, axis) => count * Math.Abs(axis[0])), "values");
        scanner.RequireEnd();
        double unit = (options.Unit ?? UnitOf(axes, notes)).Nanometers;
        return new(
            [.. axes.Select(axis => Enumerable.Range(0, (int)Math.Abs(axis[0])).Select(i => (double)i).ToArray())],
            sets == 1 ? all : [.. all.Where((_, i) => i % (int)sets == set)],
            Vector(header[0]),
            [.. axes.Select(Vector)],
            IsAmplitude: listsOrbitals);

        Position Vector(double[] row) => unit * new Position(row[1], row[2], row[3]);
    }

    private static Length UnitOf(double[][] axes, List<string> notes)
    {
        if (axes.All(axis => axis[0] > 0))
        {
            return Length.Parse("1 bohr");
        }

        notes.Add(
            "a negative number of points was taken to mean lengths in Å; programs differ on this, and density_unit = \"bohr\" "
            + "overrides it");
        return Length.Parse("1 Å");
    }

    /// <summary>
    /// The origin's line and the three axes. They follow two comment lines, unless someone has added or removed some.
    /// </summary>
    private static double[][]? FindHeader(NumberScanner scanner)
    {
        foreach (int titleLines in Enumerable.Range(0, MostTitleLines).Prepend(2))
        {
            scanner.Position = 0;
            for (int line = 0; line < titleLines; line++)
            {
                scanner.SkipLine();
            }

            if (NextRow(scanner) is { Length: 4 or 5 } origin && double.IsInteger(origin[0])
                && NextAxis() is { } first && NextAxis() is { } second && NextAxis() is { } third)
            {
                return [origin, first, second, third];
            }
        }

        return null;

        double[]? NextAxis() => NextRow(scanner) is { Length: 4 } row && double.IsInteger(row[0]) && row[0] != 0 ? row : null;
    }

    private static double[]? NextRow(NumberScanner scanner)
    {
        const int LongestRow = 1000;
        while (scanner.ReadLine() is { Length: < LongestRow } line)
        {
            if (NumberScanner.Numbers(line) is var row and not [])
            {
                return row;
            }
        }

        return null;
    }
}
