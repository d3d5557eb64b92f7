using SpinLink.Devices;

namespace SpinLink.IO;

/// <summary>What a density file leaves open. Whatever is null is taken from the file.</summary>
public sealed record DensityOptions
{
    /// <summary>The unit of the file's lengths.</summary>
    public Length? Unit { get; init; }

    /// <summary>Whether the values are the amplitude ψ, which is then squared, and not the density.</summary>
    public bool? IsAmplitude { get; init; }

    /// <summary>Which of several data sets to take, counted from 1.</summary>
    public int? DataSet { get; init; }
}

/// <summary>
/// An electron density from a nextnano <c>.fld</c> or a Gaussian cube file. The content tells them apart, not the name.
/// </summary>
public sealed record DensityFile
{
    internal const int MaxBytes = 512 << 20;

    // Spin densities and interpolated densities dip below 0; the lobes of a wavefunction weigh more than this.
    private const double LargestNegativeShare = 0.1;

    internal DensityFile(DensityGrid grid, IReadOnlyList<string> warnings) =>
        (Grid, Warnings) = (grid, warnings);

    /// <summary>The density.</summary>
    public DensityGrid Grid { get; internal init; }

    /// <summary>How the file was read where it is open to doubt, each a sentence.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; }

    /// <summary>Reads a file.</summary>
    /// <exception cref="InvalidScenarioException">The file is missing, damaged or ambiguous.</exception>
    public static DensityFile Load(string path, DensityOptions? options = null) =>
        Parse(TextFile.ReadBytes(path, MaxBytes), path, options ?? new());

    internal static DensityFile Parse(byte[] bytes, string path, DensityOptions options)
    {
        List<string> notes = [];
        GridData data = FieldHeader.Find(bytes, path) is { } header
            ? new FieldReader(header, bytes, path).Read(options)
            : CubeReader.Read(TextFile.Decode(bytes, path), path, options, notes);
        if (options.IsAmplitude is null && data.IsAmplitude)
        {
            notes.Add(
                "it is marked as an orbital, so its values were squared; density_values = \"density\" takes them as they are");
        }

        ToDensity(data.Values, options.IsAmplitude ?? data.IsAmplitude, options.IsAmplitude is not null, path, notes);
        DensityGrid grid = Build(data, path);
        if (grid.EdgeDensity > 0.1)
        {
            notes.Add(
                Invariant($"the density is still {100 * grid.EdgeDensity:F0} % of its peak at the edge of the grid, ")
                + "and 0 beyond it");
        }

        return new(grid, [.. notes.Select(note => $"{path}: {note}.")]);
    }

    /// <summary>The index from 0 of the data set to read.</summary>
    internal static int ChooseDataSet(DensityOptions options, int count, IEnumerable<string> labels, string path)
    {
        int chosen = options.DataSet ?? (count == 1 ? 1 : 0);
        string names = string.Join(", ", labels.Take(6).Select(label => TextFile.Quote(label)));
        return chosen >= 1 && chosen <= count
            ? chosen - 1
            : throw TextFile.Error(
                path,
                0,
                Invariant($"it holds {count} data sets{(names.Length > 0 ? $" ({names})" : "")}; set density_set to one of ")
                + Invariant($"1 to {count}"));
    }

    private static void ToDensity(double[] values, bool isAmplitude, bool isCertain, string path, List<string> notes)
    {
        double negative = -values.Sum(value => Math.Min(value, 0));
        double share = isAmplitude ? 0 : negative / values.Sum(Math.Abs);
        if (share > LargestNegativeShare && !isCertain)
        {
            throw TextFile.Error(
                path,
                0,
                Invariant($"{100 * share:F0} % of its weight is negative, so it may be a wavefunction; set density_values to ")
                + "\"amplitude\" to square it, or to \"density\" to take the negative values as 0");
        }

        if (share > 1e-4)
        {
            notes.Add(Invariant($"negative values, {100 * share:G2} % of the weight, were taken as 0"));
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] = isAmplitude ? values[i] * values[i] : Math.Max(values[i], 0);
        }
    }

    private static DensityGrid Build(GridData data, string path)
    {
        try
        {
            return new(data.Coordinates[0], data.Coordinates[1], data.Coordinates[2], data.Values, data.Origin, data.Axes);
        }
        catch (InvalidScenarioException error)
        {
            throw TextFile.Error(path, 0, error.Problem);
        }
    }
}

/// <summary>A grid as a file has it, in the terms of <see cref="DensityGrid"/>: the first axis runs fastest.</summary>
internal sealed record GridData(double[][] Coordinates, double[] Values, Position Origin, Position[] Axes, bool IsAmplitude);
