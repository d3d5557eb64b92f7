namespace SpinLink.Numerics;

/// <summary>Gauss quadrature: the n points and weights that share a distribution's first 2n − 1 moments.</summary>
internal static class GaussRule
{
    /// <summary>The rule for the standard normal distribution.</summary>
    public static (double Point, double Weight)[] Normal(int order) =>
        FromRecurrence(new double[order], [.. Enumerable.Range(1, order).Select(k => Math.Sqrt(k))], totalWeight: 1);

    /// <summary>The rule for a distribution on many more points than the order, by Lanczos's recurrence.</summary>
    public static (double Point, double Weight)[] Discrete(IReadOnlyList<(double Point, double Weight)> distribution, int order)
    {
        double total = distribution.Sum(entry => entry.Weight);
        double[] points = [.. distribution.Select(entry => entry.Point)], previous = new double[points.Length];
        double[] current = [.. distribution.Select(entry => Math.Sqrt(entry.Weight / total))];
        double[] diagonal = new double[order], offDiagonal = new double[order];
        for (int k = 0; k < order; k++, (previous, current) = (current, previous))
        {
            VectorOps.Scale(k > 0 ? -offDiagonal[k - 1] : 0, previous);
            VectorOps.AddProduct(points, current, previous);
            diagonal[k] = VectorOps.Dot(current, previous);
            VectorOps.AddScaled(-diagonal[k], current, previous);
            offDiagonal[k] = VectorOps.Norm(previous);
            VectorOps.Scale(offDiagonal[k] > 0 ? 1 / offDiagonal[k] : 0, previous);
        }

        return [.. FromRecurrence(diagonal, offDiagonal, total).Where(node => node.Weight > 0)];
    }

    private static (double Point, double Weight)[] FromRecurrence(double[] diagonal, double[] offDiagonal, double totalWeight)
    {
        var jacobi = new MatrixView(diagonal.Length, diagonal.Length);
        for (int k = 0; k < diagonal.Length; k++)
        {
            jacobi[k, k] = diagonal[k];
            if (k > 0)
            {
                jacobi[k, k - 1] = jacobi[k - 1, k] = offDiagonal[k - 1];
            }
        }

        var eigen = new SymmetricEigen(jacobi);
        return [.. eigen.Values.Select((point, k) => (point, totalWeight * eigen.Vectors[k, 0] * eigen.Vectors[k, 0]))];
    }
}
