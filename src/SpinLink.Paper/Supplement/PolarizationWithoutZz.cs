namespace SpinLink.Paper.Supplement;

internal static class PolarizationWithoutZz
{
    public static Reproduction Compute(Lab lab)
    {
        string polarization = Observable.Polarization(1);
        lab.Recorded = [polarization];
        Closure[] factorized = [Closure.HartreeNoZz, Closure.WickNoZz, Closure.SpinNoZz];
        Scenario scenario = Setups.Uniform(50) with { Time = TimeGrid.Log(100, 1e7, 41) };
        var trial = new ClosureTrial(lab, scenario, [Closure.SpinTemperature, Closure.Boson, .. factorized]);
        Panel whole = trial.Panel(polarization);
        var figure = new Figure(
            whole with { X = Axis.Log("cycles") },
            whole with
            {
                X = Axis.Log("cycles") with { Min = 250, Max = 6e4 },
                Y = whole.Y with { Min = 0.8, Max = 1.005 },
                Title = "the early cycles",
            });

        double End(Closure closure) => trial[closure].StopReason is null
            ? trial[closure].Snapshots[^1][polarization]
            : double.NaN;
        double[] ends = [.. factorized.Select(End)];
        return new(
            figure with { Columns = 2, SharesLegend = true },
            "The polarisation of a uniform dot of 50 nuclei in five closures, for $μ = 0.5/√N$ and $ν = 0.8μ$. Hartree, "
            + "Wick and spin factorise the $zz$ correlations too.",
            "$k = 1$, a second dot like the first, and logarithmic time.",
            new Claim(
                "Without the $zz$ equations, Hartree, Wick and spin all end at the spin-temperature value.",
                "Within $10^{-3}$ of it at cycle $10^7$.",
                $"{Listed(ends)}, against {Number(End(Closure.SpinTemperature))}; the master equation gives "
                + Number(trial.Master.Snapshots[^1][polarization]),
                ends.All(end => Math.Abs(end - End(Closure.SpinTemperature)) < 1e-3)));
    }
}
