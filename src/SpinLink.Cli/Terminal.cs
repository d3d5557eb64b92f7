namespace SpinLink.Cli;

/// <summary>The tool's surroundings, so that tests can run it in their own process.</summary>
/// <param name="Output">Takes the results.</param>
/// <param name="Error">Takes progress, warnings and errors.</param>
/// <param name="ShowsProgress">Whether a person watches <paramref name="Error"/>.</param>
/// <param name="Interrupt">Signals Ctrl-C.</param>
internal sealed record Terminal(Stream Output, TextWriter Error, bool ShowsProgress, CancellationToken Interrupt);
