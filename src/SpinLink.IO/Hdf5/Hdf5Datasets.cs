using PureHDF;

namespace SpinLink.IO.Hdf5;

/// <summary>Makes PureHDF's datasets, of the element types that PureHDF.rd.xml lists for NativeAOT.</summary>
internal static class Hdf5Datasets
{
    /// <param name="values">The elements, row by row.</param>
    /// <param name="shape">The dimensions; null for a vector, and none for a scalar.</param>
    public static H5Dataset Of<T>(T[] values, int[]? shape = null) => shape is []
        ? new H5Dataset(values[0]!)
        : new H5Dataset(values, fileDims: [.. (shape ?? [values.Length]).Select(length => (ulong)length)]);
}

/// <summary>A complex number as h5py expects it: a compound of the fields <c>r</c> and <c>i</c>.</summary>
internal struct Hdf5Complex
{
    public double r;
    public double i;
}
