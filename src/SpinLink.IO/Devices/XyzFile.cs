using System.Text.RegularExpressions;
using SpinLink.Devices;

namespace SpinLink.IO;

/// <summary>
/// Positions of atoms: rows of <c>name x y z</c> or <c>x y z name</c>, or a table whose header names these columns. A count and
/// a comment may stand above them.
/// </summary>
public sealed partial class XyzFile
{
    private const int MaxBytes = 512 << 20;

    private static readonly string[] NameHeadings =
        ["isotope", "name", "element", "symbol", "atom", "species", "nucleus", "type"];

    private readonly List<Atom> atoms = [];
    private readonly Dictionary<string, string> names = [];
    private readonly string path;
    private (int Line, double Atoms)? count;
    private Columns? header;
    private double unit;

    private XyzFile(string path) => this.path = path;

    /// <summary>The atoms, in the order of the rows.</summary>
    public IReadOnlyList<Atom> Atoms => atoms;

    /// <summary>Reads a file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="unit">The unit of its lengths; null takes the one in a heading such as <c>x (nm)</c>, or else Å.</param>
    /// <exception cref="InvalidScenarioException">The file is missing or damaged.</exception>
    public static XyzFile Load(string path, Length? unit = null) => Parse(TextFile.Read(path, MaxBytes), path, unit);

    internal static XyzFile Parse(string text, string path, Length? unit)
    {
        var file = new XyzFile(path) { unit = unit?.Nanometers ?? 0.1 };
        using var reader = new StringReader(text);
        int firstRow = 0;
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            if (file.atoms.Count == 0 && file.ReadHeader(number, line, mayChangeUnit: unit is null))
            {
                continue;
            }

            string[] cells = Split(Comment().Replace(line, ""));
            if (cells.Any(cell => cell.Length > 0))
            {
                file.AddRow(number, line, cells);
                firstRow = firstRow == 0 && file.atoms.Count > 0 ? number : firstRow;
            }
        }

        file.CheckCount(firstRow);
        file.CheckLastRow(text);
        return file;
    }

    // Commas separate cells unless something else does; then they are decimal marks.
    private static string[] Split(string line)
    {
        string[] words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        bool isSpaced = words.Length >= 4 && !words.Any(word => word.StartsWith(',') || word.EndsWith(','));
        string[] cells = line.Contains(';') ? line.Split(';') : line.Contains(',') && !isSpaced ? line.Split(',') : words;
        return Array.ConvertAll(cells, cell => cell.Trim().Trim('"', '\'').Trim());
    }

    private static bool IsNumber(string cell) => NumberScanner.TryParse(cell, out _);

    [GeneratedRegex(@"^([0-9]{1,3}-?[A-Za-z]{1,2}|[A-Za-z]{1,2}(-?[0-9]{1,3})?)$")]
    private static partial Regex NuclideName();

    [GeneratedRegex(@"\s*[(\[](?<unit>[^()\[\]]{0,20})[)\]]", RegexOptions.NonBacktracking)]
    private static partial Regex HeadingUnit();

    // A spreadsheet's "#VALUE!" or "#N/A" is a damaged cell, not a comment.
    [GeneratedRegex(@"(^\s*([%!]|//)|(^""?|\s)#(?![A-Z/0]+[!?]|N/A)).*")]
    private static partial Regex Comment();

    /// <summary>Takes a line that holds the count or the headings.</summary>
    private bool ReadHeader(int number, string line, bool mayChangeUnit)
    {
        if (count is null && header is null && NumberScanner.Numbers(line.TrimEnd(',')) is [>= 0 and var atomCount]
            && double.IsInteger(atomCount))
        {
            count = (number, atomCount);
            return true;
        }

        string[] cells = Split(HeadingUnit().Replace(line.TrimStart('#', ' '), "").ToLowerInvariant());
        int[] axes = [Array.IndexOf(cells, "x"), Array.IndexOf(cells, "y"), Array.IndexOf(cells, "z")];
        int name = NameHeadings.Select(heading => Array.IndexOf(cells, heading)).FirstOrDefault(column => column >= 0, -1);
        if (name < 0 || axes.Contains(-1))
        {
            return false;
        }

        header = new(name, axes, Array.FindLastIndex(cells, cell => cell.Length > 0) + 1);
        string[] units = [.. HeadingUnit().Matches(line).Select(match => "1 " + match.Groups["unit"].Value).Distinct()];
        if (mayChangeUnit && units.Length > 0)
        {
            unit = units.Length == 1
                ? Length.Parse(units[0], TextFile.Place(path, number)).Nanometers
                : throw TextFile.Error(
                    path, number, "the headings have different units; use one for all, and set positions_unit to it");
        }

        return true;
    }

    private void AddRow(int number, string line, string[] cells)
    {
        // A printed pandas frame gives its index no heading, and a comment may name the first columns only.
        cells = cells.Length == header?.Count + 1 && cells[0].All(char.IsAsciiDigit) && !line.Contains(',') ? cells[1..] : cells;
        bool splitAtDecimalCommas = cells.Length > Math.Max(5, header?.Count ?? 0) && line.Contains(',')
            && !line.AsSpan().ContainsAny(".; \t");
        Columns? columns = splitAtDecimalCommas
            ? null
            : header is null ? Columns.Of(cells) : cells.Length >= header.Count ? header : null;
        if (columns is not null && NuclideName().IsMatch(cells[columns.Name])
            && NumberScanner.TryParse(cells[columns.Axes[0]], out double x)
            && NumberScanner.TryParse(cells[columns.Axes[1]], out double y)
            && NumberScanner.TryParse(cells[columns.Axes[2]], out double z))
        {
            string name = cells[columns.Name];
            atoms.Add(new(names.TryAdd(name, name) ? name : names[name], unit * new Position(x, y, z)));
        }
        else if (atoms.Count > 0 || !IsTitle(number, cells))
        {
            throw TextFile.Error(path, number, atoms.Count == count?.Atoms && cells is [var only] && IsNumber(only)
                ? "a second frame starts here; keep one set of positions"
                : $"{TextFile.Quote(line)} is not an atom; give a name such as Si or 29Si, and three coordinates");
        }
    }

    // Above the first atom, a line is a title unless it is so like a row that it must be a damaged one.
    private bool IsTitle(int number, string[] cells) =>
        number == count?.Line + 1
            || (header is null && (cells.Count(IsNumber) < 2 || cells.Count(cell => cell.Length > 0 && !IsNumber(cell)) > 2));

    private void CheckCount(int firstRow)
    {
        // The comment line below the count may look like an atom, or the count may be wrong.
        if (count is { } above && atoms.Count == above.Atoms + 1 && firstRow == above.Line + 1)
        {
            throw TextFile.Error(
                path,
                firstRow,
                Invariant($"with this line there are {atoms.Count} atoms, not {above.Atoms}; ")
                + "correct the count, or start the line with # if it is a comment");
        }

        if (count is { } stated && atoms.Count != stated.Atoms)
        {
            throw TextFile.Error(path, stated.Line, Invariant($"the count is {stated.Atoms}, but {atoms.Count} atoms follow")
                + (atoms.Count < stated.Atoms ? "; is the file cut short?" : ""));
        }

        if (atoms.Count == 0)
        {
            throw TextFile.Error(path, 0, "it has no atoms; give rows of \"name x y z\", such as \"29Si 0 1.36 1.36\"");
        }
    }

    // Programs end their last row, and write all coordinates to the same number of decimals.
    private void CheckLastRow(string text)
    {
        const int Tail = 400;
        string[] words =
            text[Math.Max(0, text.Length - Tail)..].Split(" \t\n,;".ToCharArray(), StringSplitOptions.RemoveEmptyEntries);
        int[] decimals =
        [
            .. words.Skip(1).Where(IsNumber).TakeLast(6).Select(word => word.Contains('.') ? word.Length - word.IndexOf('.') : 0),
        ];
        if (char.IsAsciiDigit(text[^1]) && decimals is [> 3, _, _, _, _, var last] && decimals[..5].Distinct().Count() == 1
            && last < decimals[0])
        {
            throw TextFile.Error(
                path, text.Count('\n') + 1, "the last number is shorter than those before it; is the file cut short?");
        }
    }

    private sealed record Columns(int Name, int[] Axes, int Count)
    {
        /// <summary>
        /// The three cells after the name or, if it comes last, before it. An index may lead, and other columns may follow.
        /// </summary>
        public static Columns? Of(string[] cells)
        {
            int name = Array.FindIndex(cells, cell => cell.Length > 0 && !IsNumber(cell));
            int first = name is 0 or 1 ? name + 1 : name is 3 or 4 ? name - 3 : -1;
            return first >= 0 && first + 3 <= cells.Length ? new(name, [first, first + 1, first + 2], cells.Length) : null;
        }
    }
}
