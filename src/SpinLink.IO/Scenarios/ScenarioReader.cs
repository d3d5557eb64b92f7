namespace SpinLink.IO;

/// <summary>Builds the model and the scenario from a document's settings.</summary>
internal static class ScenarioReader
{
    private const int DefaultPoints = 41;

    private static readonly Model[] Models = [Model.Auto, .. Model.All];

    public static ResolvedScenario Read(ScenarioDocument document)
    {
        if (document["format"] is { } format && format.Integer() != 1)
        {
            throw format.Error($"this version reads format 1, not {format.Shown}; update SpinLink");
        }

        Dot first = DotReader.Read(document, 1);
        Protocol protocol = ProtocolReader.Read(document, first);
        if (document.Settings.FirstOrDefault(setting => DotOf(setting) > protocol.DotCount) is { } extra)
        {
            throw extra.Error(Invariant($"the protocol visits only {protocol.DotCount} dots; give steps or a graph that reach this one"));
        }

        Dot[] dots = [first, .. Enumerable.Range(2, protocol.DotCount - 1).Select(number => DotReader.Read(document, number))];
        var scenario = new Scenario(protocol, dots)
        {
            Initial = ReadInitial(document, dots.Length),
            Noise = ReadNoise(document),
            Solver = ReadSolver(document),
            Time = ReadTime(document),
            ExtraObservables = document["output.observables"]?.List(name => name.Choice([.. Observable.OnRequest, .. Observable.Usual])) ?? [],
        };
        scenario.Validate();
        return new(document["solver.model"]?.Choice(Models, model => model.Name) ?? Model.Auto, scenario);
    }

    private static int DotOf(Setting setting) =>
        ScenarioKeys.DotNumber(setting.Key.AsSpan(setting.Key.StartsWith("initial.", StringComparison.Ordinal) ? "initial.".Length : 0));

    private static InitialState ReadInitial(ScenarioDocument document, int dots)
    {
        Setting Need(string key, string what) => document.Require($"initial.{key}", what);
        string? state = document["initial.state"]?.Choice(ScenarioKeys.States, known => known.Name).Name
            ?? document.Table("initial").Select(setting => ScenarioKeys.StateOf(setting.Key)).FirstOrDefault();
        return state switch
        {
            "product" => new ProductState(
                [.. Enumerable.Range(1, dots).Select(dot => Need(Invariant($"dot{dot}"), "u or d for each nucleus").Text().ToLowerInvariant())]),
            "dicke" => new DickeState(ForEachDot(Need("total_spin", "the total spin of each dot"), dots)),
            "thermal" => new ThermalState(Need("polarization", "a number from 0 to 1").Number()),
            "mixture" => new MixtureState(Need("j_min", "the least total spin").Number()),
            "gaussian" => new GaussianSpinState(Need("j_mean", "the mean total spin").Number(), Need("j_variance", "its variance").Number()),
            _ => InitialState.Polarized,
        };
    }

    private static double[] ForEachDot(Setting setting, int dots) =>
        setting.Value is object[] ? setting.Numbers() : [.. Enumerable.Repeat(setting.Number(), dots)];

    private static Noise ReadNoise(ScenarioDocument document)
    {
        Setting? jitter = document["noise.jitter"];
        bool perDot = jitter?.Value is object[];
        return new()
        {
            PhaseFlip = document["noise.phase_flip"]?.Number() ?? 0,
            InjectionError = document["noise.injection_error"]?.Number() ?? 0,
            Jitter = perDot ? 0 : jitter?.Number() ?? 0,
            JitterPerDot = perDot ? jitter!.Numbers() : null,
            Dephasing = document["noise.dephasing"]?.Number() ?? 0,
        };
    }

    private static SolverOptions ReadSolver(ScenarioDocument document)
    {
        var defaults = new SolverOptions();
        return new()
        {
            Tolerance = document["solver.tolerance"]?.Number() ?? defaults.Tolerance,
            Closure = document["solver.closure"]?.Choice(Closure.All, closure => closure.Name) ?? defaults.Closure,
            Shells = document["solver.shells"]?.Integer(),
            Trajectories = document["solver.trajectories"]?.Integer(),
            TargetError = document["solver.target_error"]?.Number(),
            Seed = document["solver.seed"]?.Long() ?? defaults.Seed,
        };
    }

    private static TimeGrid? ReadTime(ScenarioDocument document)
    {
        if (document["time.cycles"] is { } cycles)
        {
            return TimeGrid.At(cycles.Numbers());
        }

        if (document.Table("time").Length == 0)
        {
            return null;
        }

        double until = document.Require("time.until", "the last cycle").Number();
        int points = document["time.points"]?.Integer() ?? DefaultPoints;
        Setting? from = document["time.from"];
        if (document["time.spacing"]?.Choice("log", "linear") != "linear")
        {
            return TimeGrid.Log(from?.Number() ?? (until > 1 ? 1 : until / 1000), until, points);
        }

        return from is null || from.Number() == 0
            ? TimeGrid.Linear(until, points)
            : throw from.Error($"{from.Shown} is not allowed, since linear spacing starts at 0; use log spacing, or list time.cycles");
    }
}
