using SpinLink.Devices;

namespace SpinLink.IO;

/// <summary>Reads a dot whose couplings come from an envelope, over the material's lattice or over listed atoms.</summary>
internal static class PlacedDotReader
{
    /// <summary>
    /// The standard deviations of <c>|ψ|²</c> in each measure of its width. The diameter is the full width at 1/e.
    /// </summary>
    private static readonly (string Key, double Sigmas)[] Widths =
        [("sigma", 1), ("fwhm", Math.Sqrt(8 * Math.Log(2))), ("diameter", Math.Sqrt(8))];

    public static ReadDot Read(ScenarioDocument keys, string table, Material material)
    {
        List<string> warnings = [];
        Envelope envelope = keys[$"{table}.density_file"] is { } density
            ? ReadDensity(keys, table, density, warnings)
            : ReadGaussian(keys, table);
        Setting? index = keys["device.placement"];
        var placement = new Placement(
            keys["device.seed"]?.Long() ?? 1,
            (index?.Integer() ?? 0) is >= 0 and var number ? number : throw index!.NotAllowed("a whole number, 0 or more"),
            ScenarioKeys.DotNumber(table));
        double cutoff = keys["device.cutoff"]?.Fraction() ?? PlacedDot.DefaultCutoff;
        Setting? unit = keys[$"{table}.positions_unit"];
        Setting? positions = unit is null
            ? keys[$"{table}.positions_file"]
            : keys.Require($"{table}.positions_file", "the XYZ file");
        PlacedDot placed = positions is null
            ? PlacedDot.OnLattice(material, envelope, placement, cutoff)
            : PlacedDot.FromAtoms(
                material,
                envelope,
                Load(keys, positions, [unit], path => XyzFile.Load(path, unit?.LengthUnit())).Atoms,
                placement,
                cutoff);
        return new(placed.Dot, placed.Hyperfine, [.. warnings, .. placed.Warnings]);
    }

    /// <summary>Reads a data file once for all dots and placements, and blames its faults on the key that names it.</summary>
    public static T Load<T>(ScenarioDocument keys, Setting file, Setting?[] options, Func<string, T> read)
        where T : class
    {
        Setting[] inputs =
            [.. options.Prepend(file).OfType<Setting>().Select(setting => setting with { Key = setting.Key.Split('.')[^1] })];
        try
        {
            return keys.Source.Remember(typeof(T).Name, inputs, () => read(keys.Source.PathOf(file)));
        }
        catch (InvalidScenarioException error) when (keys[error.Key] is null)
        {
            throw file.Error(error.Message);
        }
    }

    private static DensityGrid ReadDensity(ScenarioDocument keys, string table, Setting file, List<string> warnings)
    {
        (Setting? unit, Setting? values, Setting? set) =
            (keys[$"{table}.density_unit"], keys[$"{table}.density_values"], keys[$"{table}.density_set"]);
        var options = new DensityOptions
        {
            Unit = unit?.LengthUnit(),
            IsAmplitude = values is null ? null : values.Choice("density", "amplitude") == "amplitude",
            DataSet = set?.Integer(),
        };
        DensityFile density = Load(keys, file, [unit, values, set], path => DensityFile.Load(path, options));
        warnings.AddRange(density.Warnings);
        return density.Grid;
    }

    private static Envelope ReadGaussian(ScenarioDocument keys, string table)
    {
        (Setting? width, double sigmas) =
            Widths.Select(way => (keys[$"{table}.envelope.{way.Key}"], way.Sigmas)).FirstOrDefault(way => way.Item1 is not null);
        Length[] sigma = width?.List(item => new Length(item.Length().Nanometers / sigmas)) ?? throw new InvalidScenarioException(
            table, "the electron's density is missing; give density_file, or an envelope with sigma, fwhm or diameter");
        if (sigma.Any(length => length.Nanometers <= 0))
        {
            throw width.NotAllowed("lengths above 0");
        }

        Setting? middle = keys[$"{table}.envelope.center"];
        Position center = (middle?.List(item => item.Length().Nanometers) ?? [0, 0, 0]) is [var cx, var cy, var cz]
            ? new(cx, cy, cz)
            : throw middle!.NotAllowed("three lengths, [x, y, z]");
        return (sigma, keys[$"{table}.envelope.thickness"]?.Length()) switch
        {
            ({ Length: 1 or 2 }, { } thickness) => Envelope.GaussianInWell(sigma[0], sigma[^1], thickness, center),
            ([var all], null) => Envelope.Gaussian(all, all, all, center),
            ([var x, var y, var z], null) => Envelope.Gaussian(x, y, z, center),
            _ => throw width.NotAllowed("one length, three for x, y and z, or, with a thickness, two for x and y"),
        };
    }
}
