namespace SpinLink.IO.Sweeps;

/// <summary>Every combination of the varied keys' values. Points are numbered from 0, and the last key runs fastest.</summary>
internal sealed class SweepGrid
{
    public const int MaxPoints = 10_000_000;

    private readonly ScenarioDocument document;
    private readonly object[][] values;

    public SweepGrid(ScenarioDocument document, IEnumerable<string> assignments)
    {
        this.document = document;
        Keys = VariedKey.Parse(assignments, document);
        values = [.. Keys.Select(key => key.Values())];
        double points = values.Aggregate(1.0, (product, axis) => product * axis.Length);
        Count = points <= MaxPoints
            ? (int)points
            : throw new InvalidScenarioException("--vary", Invariant($"the grid has {points} points; the limit is {MaxPoints}"));
    }

    public IReadOnlyList<VariedKey> Keys { get; }

    public int Count { get; }

    /// <summary>The value of each key at a point: a double or text.</summary>
    public object[] ValuesAt(int point)
    {
        object[] chosen = new object[values.Length];
        for (int key = values.Length - 1; key >= 0; key--)
        {
            (point, int index) = Math.DivRem(point, values[key].Length);
            chosen[key] = values[key][index];
        }

        return chosen;
    }

    public ScenarioDocument DocumentAt(int point) => VariedKey.Apply(document, Keys, ValuesAt(point));

    /// <summary>Every point of a small grid, or a spread over a large one, starting with the first.</summary>
    public IEnumerable<int> Probes()
    {
        // Steps of the golden ratio fall in line with no axis.
        const int Most = 2000;
        const double Golden = 0.6180339887498949;
        return Enumerable.Range(0, Math.Min(Count, Most)).Select(i => Count <= Most ? i : (int)(i * Golden % 1 * Count));
    }

    /// <summary>
    /// Tells the document's source of the data files that are among the values, so that a job notices if they change.
    /// </summary>
    public void NameDataFiles()
    {
        IEnumerable<Setting> varied = Keys.Zip(values)
            .Where(key => NamesFile(key.First.Key))
            .SelectMany(key => key.Second.SelectMany(value => VariedKey.Apply(document, [key.First], [value]).Settings));
        foreach (Setting setting in varied.Concat(document.Settings).Where(setting => NamesFile(setting.Key)))
        {
            document.Source.PathOf(setting);
        }
    }

    private static bool NamesFile(string key) => key.EndsWith("file", StringComparison.Ordinal);
}
