using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpinLink.Numerics;

namespace SpinLink.Models.DensityMatrix;

/// <summary>
/// A complex sparse operator from one block to another. In uniform dots it has a single diagonal, and then a product from both
/// sides is one pass over the elements.
/// </summary>
internal sealed unsafe class BlockOperator
{
    private readonly SparseMatrix real;
    private readonly SparseMatrix imaginary;

    // For a single diagonal: column = row + shift, and the padded values by row.
    private readonly int shift;
    private readonly double[]? realDiagonal;
    private readonly double[]? imaginaryDiagonal;

    public BlockOperator(SparseMatrix real, SparseMatrix imaginary)
    {
        (this.real, this.imaginary) = (real, imaginary);
        double[][] diagonals = [new double[(real.Rows + 3) & ~3], new double[(real.Rows + 3) & ~3]];
        int? found = null;
        foreach ((SparseMatrix part, double[] diagonal) in new[] { (real, diagonals[0]), (imaginary, diagonals[1]) })
        {
            for (int row = 0; row < part.Rows; row++)
            {
                foreach (int column in part.ColumnsOf(row))
                {
                    if ((found ??= column - row) != column - row || Math.Abs(column - row) > 1 || Math.Abs(real.Rows - real.Columns) > 1)
                    {
                        return;
                    }

                    diagonal[row] = part.ValuesOf(row)[0];
                }
            }
        }

        if (Math.Abs(real.Rows - real.Columns) <= 1)
        {
            (shift, realDiagonal, imaginaryDiagonal) = (found ?? 0, diagonals[0], diagonals[1]);
        }
    }

    /// <summary>The rough number of operations for each element that the operator acts on from one side.</summary>
    public double OperationsPerElement => realDiagonal is null ? 12 + (2.0 * (real.Count + imaginary.Count) / real.Rows) : 3;

    /// <summary><c>y += weight left x right†</c>. It may use the first two pairs of scratch matrices.</summary>
    public static void Sandwich(Complex weight, BlockOperator left, in ComplexBlock x, BlockOperator right, in ComplexBlock y, MatrixView[] scratch)
    {
        if (left.realDiagonal is null || right.realDiagonal is null)
        {
            var adjoint = ComplexBlock.Zeros(scratch, 0, x.Columns, x.Rows);
            var product = ComplexBlock.Zeros(scratch, 1, y.Columns, x.Rows);
            adjoint.AddAdjoint(x);
            right.MultiplyAdd(1, adjoint, product);
            adjoint = ComplexBlock.Zeros(scratch, 0, x.Rows, y.Columns);
            adjoint.AddAdjoint(product);
            left.MultiplyAdd(weight, adjoint, y);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            SandwichDiagonals<Lanes4, Vector256<double>>(weight, left, x, right, y);
        }
        else
        {
            SandwichDiagonals<Lanes2, Vector128<double>>(weight, left, x, right, y);
        }
    }

    /// <summary>A shifted row reaches up to five elements past x's; they lie in the margins and meet zeros of the right factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SandwichDiagonals<TLanes, T>(Complex weight, BlockOperator left, in ComplexBlock x, BlockOperator right, in ComplexBlock y)
        where TLanes : ILanes<T>
        where T : struct
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((left.realDiagonal!.Length, right.realDiagonal!.Length), (y.Rows, y.Columns));
        int first = Math.Max(0, -left.shift), end = Math.Min(left.real.Rows, x.Rows - left.shift);
        nint width = y.Columns;
        fixed (double* xReal = x.Real.Elements, xImaginary = x.Imaginary.Elements, yReal = y.Real.Elements, yImaginary = y.Imaginary.Elements)
        fixed (double* rightReal = right.realDiagonal, rightImaginary = right.imaginaryDiagonal)
        {
            for (int row = first; row < end; row++)
            {
                Complex factor = weight * new Complex(left.realDiagonal[row], left.imaginaryDiagonal![row]);
                T a = TLanes.Broadcast(factor.Real), b = TLanes.Broadcast(factor.Imaginary);
                nint source = ((row + left.shift) * (nint)x.Columns) + right.shift, target = row * width;
                for (nint j = 0; j < width; j += TLanes.Count)
                {
                    // (p + iq) = (a + ib)(c − id), then y += (p + iq)(u + iv).
                    T c = TLanes.Load(rightReal + j), d = TLanes.Load(rightImaginary + j);
                    T p = TLanes.MultiplyAdd(a, c, TLanes.Multiply(b, d)), q = TLanes.Subtract(TLanes.Multiply(b, c), TLanes.Multiply(a, d));
                    T u = TLanes.Load(xReal + source + j), v = TLanes.Load(xImaginary + source + j);
                    TLanes.Store(TLanes.Subtract(TLanes.MultiplyAdd(p, u, TLanes.Load(yReal + target + j)), TLanes.Multiply(q, v)), yReal + target + j);
                    TLanes.Store(TLanes.MultiplyAdd(q, u, TLanes.MultiplyAdd(p, v, TLanes.Load(yImaginary + target + j))), yImaginary + target + j);
                }
            }
        }
    }

    private void MultiplyAdd(Complex weight, in ComplexBlock x, in ComplexBlock y)
    {
        foreach ((SparseMatrix part, Complex factor) in (ReadOnlySpan<(SparseMatrix, Complex)>)[(real, weight), (imaginary, weight * Complex.ImaginaryOne)])
        {
            if (factor.Real != 0)
            {
                part.MultiplyAdd(factor.Real, x.Real, y.Real);
                part.MultiplyAdd(factor.Real, x.Imaginary, y.Imaginary);
            }

            if (factor.Imaginary != 0)
            {
                part.MultiplyAdd(-factor.Imaginary, x.Imaginary, y.Real);
                part.MultiplyAdd(factor.Imaginary, x.Real, y.Imaginary);
            }
        }
    }
}
