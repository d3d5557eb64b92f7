using System.CommandLine;

return new RootCommand("Simulates the entanglement of nuclear spins in distant quantum dots.").Parse(args).Invoke();
