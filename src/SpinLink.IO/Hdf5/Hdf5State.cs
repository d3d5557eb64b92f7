using PureHDF;

namespace SpinLink.IO.Hdf5;

/// <summary>One sector of a density matrix as an HDF5 group: its spins, its basis, and its elements as a sparse matrix.</summary>
internal static class Hdf5State
{
    public static H5Group Of(StateSector sector)
    {
        int count = sector.Blocks.Sum(block => block.Elements.Count);
        (int[] rows, int[] columns, var values) = (new int[count], new int[count], new Hdf5Complex[count]);
        (int states, int next) = (0, 0);
        foreach (StateBlock block in sector.Blocks)
        {
            for (int index = 0; index < block.Elements.Count; index++, next++)
            {
                (int row, int column) = Math.DivRem(index, block.Basis.Count);
                (rows[next], columns[next]) = (states + row, states + column);
                values[next] = new() { r = block.Elements[index].Real, i = block.Elements[index].Imaginary };
            }

            states += block.Basis.Count;
        }

        double[] basis = [.. sector.Blocks.SelectMany(block => block.Basis).SelectMany(projections => projections)];
        return new()
        {
            ["weight"] = Hdf5Datasets.Of([sector.Weight], shape: []),
            ["dot"] = Hdf5Datasets.Of(sector.Spins.Select(spin => spin.Dot).ToArray()),
            ["spin"] = Hdf5Datasets.Of([.. sector.Spins.Select(spin => spin.Spin)]),
            ["coupling"] = Hdf5Datasets.Of([.. sector.Spins.Select(spin => spin.Coupling)]),
            ["basis"] = Hdf5Datasets.Of(basis, [states, sector.Spins.Count]),
            ["row"] = Hdf5Datasets.Of(rows),
            ["column"] = Hdf5Datasets.Of(columns),
            ["value"] = Hdf5Datasets.Of(values),
        };
    }
}
