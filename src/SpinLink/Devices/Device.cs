namespace SpinLink.Devices;

/// <summary>
/// What ties a scenario's angles and cycles to real time: the material, the overheads and the noise in real units.
/// A device adds no noise that is not set here.
/// </summary>
/// <param name="Material">The host crystal.</param>
public sealed record Device(Material Material)
{
    /// <summary>
    /// For each dot the sum of its own couplings, such as <see cref="PlacedDot.Hyperfine"/>; null takes the material's.
    /// </summary>
    public IReadOnlyList<Energy>? DotHyperfine
    {
        get;
        init => field = value is null ? null : [.. value.Select(energy => energy.Coupling("hyperfine"))];
    }

    /// <summary>
    /// The time to move an electron from one dot to the next. An electron that dwells in one dot alone needs none.
    /// </summary>
    public Duration TransportTime { get; init => field = value.NotNegative("device.transport_time"); }

    /// <summary>The time to inject and release an electron, paid once for every electron.</summary>
    public Duration InjectionTime { get; init => field = value.NotNegative("device.injection_time"); }

    /// <summary>The shortest dwell that the electronics can make.</summary>
    public Duration ShortestPulse { get; init => field = value.NotNegative("device.shortest_pulse"); }

    /// <summary>The standard deviation of every dwell time. If set, it replaces the scenario's jitter.</summary>
    public Duration? TimingJitter { get; init => field = value?.NotNegative("noise.jitter"); }

    /// <summary>
    /// The time in which a transverse nuclear spin decays to 1/e. If set, it replaces the scenario's dephasing.
    /// </summary>
    public Duration? NuclearCoherence { get; init => field = value?.Positive("noise.dephasing"); }

    /// <summary>
    /// The electron's T₂* in transit. If set, it replaces the scenario's phase flips with <c>p = (1 − exp(−(t/T₂*)²))/2</c> for
    /// the transport time t.
    /// </summary>
    public Duration? ElectronCoherence { get; init => field = value?.Positive("device.electron_coherence"); }

    /// <summary>The standard deviation of one reading of a dot's Overhauser field; 0 for a perfect one.</summary>
    public Energy OverhauserResolution
    {
        get;
        init => field = value == default ? value : value.Coupling("device.overhauser_resolution");
    }

    /// <summary>
    /// The dwell of the probe electrons that measure the polarisation; null takes the one that needs the fewest shots.
    /// </summary>
    public Duration? ProbeTime { get; init => field = value?.Positive("device.probe_time").NotNegative("device.probe_time"); }

    /// <summary>The confidence with which an experiment is to show <c>Δ &lt; 1</c>.</summary>
    public double Confidence
    {
        get;
        init => field = Require.That(value is > 0.5 and < 1, "device.confidence", value, "a fraction above 0.5 and below 1");
    } = 0.95;

    /// <summary>The sum <c>A_H</c> of the couplings of a dot, counted from 0.</summary>
    internal Energy HyperfineOf(int dot) => DotHyperfine?[dot] ?? Material.Hyperfine;

    /// <summary>The overall coupling <c>g_j = A_H / Σ g_a</c> of a dot; a dwell time τ is the angle <c>g_j τ/ħ</c>.</summary>
    /// <param name="dots">All dots.</param>
    /// <param name="dot">The dot, counted from 0.</param>
    internal Energy Coupling(IReadOnlyList<Dot> dots, int dot)
    {
        int given = DotHyperfine?.Count ?? dots.Count;
        Require.That(given == dots.Count, "hyperfine", given, "one value for each dot");
        Require.That(
            dots[dot].Spin == Material.Spin, "spin", dots[dot].Spin, Invariant($"{Material.Spin}, the spin of {Material.Name}"));
        return new(HyperfineOf(dot).Microelectronvolts * Material.Spin / dots[dot].FullField);
    }

    /// <summary>One cycle of a scenario in real time.</summary>
    public Schedule Schedule(Scenario scenario) => new(this, scenario);

    /// <summary>
    /// The scenario with this device's noise, converted to angles and cycles. Applying it twice changes nothing.
    /// </summary>
    public Scenario Apply(Scenario scenario)
    {
        Schedule schedule = Schedule(scenario);
        Noise noise = scenario.Noise;
        if (TimingJitter is { } jitter)
        {
            double[] angles = [.. schedule.Couplings.Select(coupling => jitter / coupling.TimePerRadian)];
            Require.That(angles.Max() <= 1000, "noise.jitter", angles.Max(), $"at most 1000 rad; this is what {jitter} makes");
            noise = angles.Distinct().Count() == 1
                ? noise with { Jitter = angles[0], JitterPerDot = null }
                : noise with { Jitter = 0, JitterPerDot = angles };
        }

        if (NuclearCoherence is { } coherence)
        {
            // Nothing is left of a coherence after exp(−1000), so a faster decay needs no larger rate.
            noise = noise with { Dephasing = Math.Min(schedule.CycleTime / coherence, 1000) };
        }

        if (ElectronCoherence is { } transit)
        {
            noise = noise with { PhaseFlip = (1 - Math.Exp(-Math.Pow(TransportTime / transit, 2))) / 2 };
        }

        return scenario with { Noise = noise };
    }
}
