namespace SpinLink.IO;

/// <summary>Reads the tables <c>dot1</c>, <c>dot2</c> and so on.</summary>
internal static class DotReader
{
    /// <summary>A dot, counted from 1. One that the file leaves out is dot 1, changed by its own overrides.</summary>
    public static Dot Read(ScenarioDocument document, int number)
    {
        string table = Invariant($"dot{number}");
        Setting[] own = document.Table(table);
        if (number > 1 && own.Length == 0)
        {
            return Read(document, 1);
        }

        if (number > 1 && own.All(setting => setting.IsOverride))
        {
            ScenarioDocument copy = document.Only(
                document.Table("dot1").Select(setting => setting with { Key = table + setting.Key["dot1".Length..] }));
            own = own.Aggregate(copy, (next, setting) => next.With(setting)).Table(table);
        }

        return document.Source.Remember(table, own, () => Build(document.Only(own), table));
    }

    private static Dot Build(ScenarioDocument keys, string table)
    {
        double spin = keys[$"{table}.spin"] is { } given ? ReadSpin(given) : 0.5;
        Setting? file = keys[$"{table}.couplings_file"];
        try
        {
            if (file is not null)
            {
                CouplingTable couplings = keys.Source.Remember("couplings", [file], () => CouplingTable.Load(keys.Source.PathOf(file)));
                return Dot.FromCouplings(couplings.Couplings, couplings.Counts, spin);
            }

            return keys[$"{table}.nuclei"] is { } nuclei ? Dot.Uniform(nuclei.Integer(), spin)
                : keys[$"{table}.couplings"] is { } list
                    ? Dot.FromCouplings(list.Numbers(), keys[$"{table}.counts"]?.List(count => count.Integer()), spin)
                : keys.Table($"{table}.lattice").Length > 0 ? ReadLattice(keys, $"{table}.lattice", spin)
                : throw new InvalidScenarioException(table, "its nuclei are missing; give nuclei, couplings, lattice or couplings_file");
        }
        catch (InvalidScenarioException error) when (file is not null && error.Key != "spin" && error.Key != file.Key)
        {
            throw file.Error(error.Message);
        }
        catch (InvalidScenarioException error) when (ScenarioKeys.DotNumber(error.Key) == 0)
        {
            // A dot does not know its number.
            throw new InvalidScenarioException($"{table}.{error.Key}", error.Problem);
        }
    }

    private static double ReadSpin(Setting spin) =>
        spin.Value is string text && text.Split('/', StringSplitOptions.TrimEntries) is [var twice, "2"]
            ? (spin with { Value = twice }).Number() / 2
            : spin.Number();

    private static Dot ReadLattice(ScenarioDocument keys, string lattice, double spin)
    {
        Setting? center = keys[$"{lattice}.center"];
        return (center?.Numbers() ?? [0, 0]) is [var x, var y]
            ? Dot.SquareLattice(
                keys.Require($"{lattice}.radius", "the radius in lattice constants").Number(),
                keys.Require($"{lattice}.spread", "the spread in exp(−d²/spread)").Number(),
                (x, y),
                spin)
            : throw center!.NotAllowed("two numbers, [x, y]");
    }
}
