namespace SpinLink.Cli;

internal sealed class EvolveCommand : SolveCommand
{
    public EvolveCommand()
        : base(
            Question.Evolution,
            "evolve",
            "Follow the observables over the cycles of the [time] table, or over a range that shows the dynamics.",
            "spinlink evolve examples/lattice.toml --out lattice.csv",
            "spinlink evolve examples/uniform.toml --set time.until=1e4 --set time.points=9")
    {
    }
}
