namespace SpinLink;

/// <summary>
/// A scheme that closes the equations of the <c>moments</c> model. Most factorise <c>T_abc = ⟨σ+_a σz_b σ-_c⟩</c> as
/// <c>z_b y_ac + 2ξ y_ab y_bc</c> and differ in ξ. The ξ of a dot is −1 if it points up and +1 if it points down.
/// </summary>
public sealed class Closure
{
    private Closure(string name) => Name = name;

    /// <summary>The paper's choice, and the default: ξ is that of the dot of nucleus b.</summary>
    public static Closure ZRules { get; } = new("z-rules");

    /// <summary>
    /// <see cref="ZRules"/>, with a weak damping of the correlations between the dots that the electron does not see. It gives
    /// the same for uniform dots, and removes the first of the two instabilities of nearly uniform ones. It is not in the paper.
    /// </summary>
    public static Closure DampedZRules { get; } = new("damped-z-rules");

    /// <summary>ξ is that of the dot that holds two of the three nuclei.</summary>
    public static Closure Majority { get; } = new("majority");

    /// <summary>ξ is that of the dot of a and c if they share one, and otherwise 0.</summary>
    public static Closure HalfHartree { get; } = new("half-hartree");

    /// <summary>
    /// ξ is that of the dot if all three nuclei share it, and otherwise 0: the "Hartree" of the paper's variance figure.
    /// </summary>
    public static Closure CrossHartree { get; } = new("cross-hartree");

    /// <summary>ξ = 0 everywhere.</summary>
    public static Closure Hartree { get; } = new("hartree");

    /// <summary>ξ = +1 everywhere.</summary>
    public static Closure Wick { get; } = new("wick");

    /// <summary>ξ = −1 everywhere.</summary>
    public static Closure Spin { get; } = new("spin");

    /// <summary><see cref="Hartree"/>, with <c>⟨σz_a σz_b⟩ = 2 T_aba − z_b</c> factorised too instead of evolved.</summary>
    public static Closure HartreeNoZz { get; } = new("hartree-no-zz");

    /// <summary><see cref="Wick"/>, with <c>⟨σz_a σz_b⟩</c> factorised too.</summary>
    public static Closure WickNoZz { get; } = new("wick-no-zz");

    /// <summary><see cref="Spin"/>, with <c>⟨σz_a σz_b⟩</c> factorised too.</summary>
    public static Closure SpinNoZz { get; } = new("spin-no-zz");

    /// <summary>Each nucleus is a boson that counts its deviation from full polarisation.</summary>
    public static Closure Boson { get; } = new("boson");

    /// <summary>No correlations between nuclei at all, so no entanglement either.</summary>
    public static Closure SpinTemperature { get; } = new("spin-temperature");

    /// <summary>Every scheme.</summary>
    public static IReadOnlyList<Closure> All { get; } =
    [
        ZRules, DampedZRules, Majority, HalfHartree, CrossHartree, Hartree, Wick, Spin, HartreeNoZz, WickNoZz, SpinNoZz,
        Boson, SpinTemperature,
    ];

    /// <summary>The name in scenario files.</summary>
    public string Name { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
