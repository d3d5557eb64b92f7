namespace SpinLink;

/// <summary>A scheme that closes the equations of the <c>moments</c> model.</summary>
public sealed class Closure
{
    private Closure(string name) => Name = name;

    /// <summary>The paper's choice: <c>T_abc = z_b y_ac + 2ξ y_ab y_bc</c>, with ξ set by the dot of nucleus b.</summary>
    public static Closure ZRules { get; } = new("z-rules");

    /// <summary>Every scheme.</summary>
    public static IReadOnlyList<Closure> All { get; } = [ZRules];

    /// <summary>The name in scenario files.</summary>
    public string Name { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
