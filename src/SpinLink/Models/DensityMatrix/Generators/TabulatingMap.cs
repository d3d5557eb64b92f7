using SpinLink.Numerics;

namespace SpinLink.Models.DensityMatrix;

/// <summary>
/// Speeds up a costly map on a small space, such as a long noisy cycle on a few nuclei. Once the map has been applied as often as
/// there are elements, writing down its matrix at most doubles the cost so far, and from then on the matrix is used.
/// </summary>
internal sealed class TabulatingMap(ILinearMap map, BlockBasis basis) : ILinearMap
{
    private const int MostElements = 2000;

    private readonly int[] positions =
    [
        .. basis.Blocks.SelectMany((block, index) =>
            Enumerable.Range(0, block.Size * block.Size).Select(element => basis.Position(index, element / block.Size, element % block.Size))),
    ];

    // Row i is the image of element i.
    private MatrixView? images;
    private int applications;

    public double Operations => images is { } table ? 2.0 * table.Data.Length : map.Operations;

    /// <summary>The map, wrapped if its matrix would be small, and cheaper to apply.</summary>
    public static ILinearMap IfWorthwhile(ILinearMap map, BlockBasis basis) =>
        basis.Length <= MostElements && 4.0 * basis.Length * basis.Length < map.Operations ? new TabulatingMap(map, basis) : map;

    public void Apply(double[] x, double[] y)
    {
        if (applications++ < positions.Length)
        {
            map.Apply(x, y);
            return;
        }

        MatrixView table = images ??= Tabulate();
        Array.Clear(y);
        for (int element = 0; element < positions.Length; element++)
        {
            VectorOps.AddScaled(x[positions[element]], table.Row(element), y);
        }
    }

    private MatrixView Tabulate()
    {
        var table = new MatrixView(positions.Length, basis.Length);
        double[] unit = new double[basis.Length], image = new double[basis.Length];
        for (int element = 0; element < positions.Length; element++)
        {
            unit[positions[element]] = 1;
            map.Apply(unit, image);
            image.CopyTo(table.Row(element));
            unit[positions[element]] = 0;
        }

        return table;
    }
}
