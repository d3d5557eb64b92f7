using System.CommandLine;
using SpinLink.IO;

namespace SpinLink.Cli;

/// <summary>Parses the command line, runs a command, and turns every failure into a message and an exit code.</summary>
internal static class Tool
{
    public const int Done = 0;
    public const int InternalError = 1;
    public const int WrongInput = 2;
    public const int NoAnswer = 3;
    public const int Interrupted = 130;

    public static ToolCommand[] Commands() => [new SteadyCommand(), new EvolveCommand(), new DescribeCommand()];

    public static int Run(string[] arguments, Terminal terminal)
    {
        Command root = Root();
        ParseResult parsed = root.Parse(arguments is [] ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command as ToolCommand;
        using var run = new Invocation(parsed, terminal);
        try
        {
            if (parsed.Action is System.CommandLine.Help.HelpAction)
            {
                run.Print(output => WriteHelp(parsed, command, output));
            }
            else if (command is null && arguments is ["--version"])
            {
                run.Print(output => output.WriteLine(JsonWriting.Version));
            }
            else if (command is null || parsed.Errors.Count > 0)
            {
                return run.Fail(WrongInput, UsageError(parsed, root, command));
            }
            else
            {
                command.Execute(run);
            }

            return Done;
        }
        catch (Exception error)
        {
            return Report(run, error);
        }
    }

    private static Command Root()
    {
        var root = new Command("spinlink", "Simulates the entanglement of nuclear spins in distant quantum dots by shuttled electrons.")
        {
            new System.CommandLine.Help.HelpOption("--help", "-h") { Description = "Show help and examples." },
            new Option<bool>("--version") { Description = "Show the version." },
        };
        foreach (ToolCommand command in Commands())
        {
            root.Add(command);
        }

        return root;
    }

    private static int Report(Invocation run, Exception error) => error switch
    {
        AggregateException { InnerException: { } first } => Report(run, first),
        InvalidScenarioException invalid => run.Fail(WrongInput, run.Explain(invalid)),
        UnsolvableException => run.Fail(NoAnswer, error.Message),
        OperationCanceledException => run.Fail(Interrupted, "interrupted"),
        OutOfMemoryException => run.Fail(NoAnswer, "the memory ran out. Try solver.model = \"moments\" or \"gaussian\", or fewer --threads."),
        IOException or UnauthorizedAccessException => run.Fail(WrongInput, error.Message),
        _ => run.Fail(InternalError, Environment.GetEnvironmentVariable("SPINLINK_DEBUG") is null
            ? $"SpinLink has a bug ({error.GetType().Name}: {error.Message}). Set SPINLINK_DEBUG=1 for details, and please report it."
            : error.ToString()),
    };

    private static void WriteHelp(ParseResult parsed, ToolCommand? command, TextWriter output)
    {
        ((System.CommandLine.Help.HelpAction)parsed.Action!).MaxWidth = 120;
        parsed.Invoke(new() { Output = output, ProcessTerminationTimeout = null });
        output.WriteLine(command is null ? "Each command has its own help and examples: spinlink steady --help" : "Examples:");
        foreach (string example in command?.Examples ?? [])
        {
            output.WriteLine($"  {example}");
        }
    }

    private static string UsageError(ParseResult parsed, Command root, ToolCommand? command)
    {
        string? unknown = command is null
            ? parsed.UnmatchedTokens.Take(1).FirstOrDefault()
            : parsed.Tokens.Select(token => token.Value).FirstOrDefault(
                token => token.StartsWith("--", StringComparison.Ordinal) && command.Options.All(option => option.Name != token));
        string[] known = command is null ? [.. root.Subcommands.Select(other => other.Name)] : [.. command.Options.Select(option => option.Name)];
        string problem = unknown is not null ? $"{TextFile.Quote(unknown)} is not known; {Spelling.Advice(unknown, known)}."
            : command is null ? "a command is missing."
            : parsed.Errors[0].Message;
        return $"{problem} See spinlink {command?.Name}{(command is null ? "" : " ")}--help.";
    }
}
