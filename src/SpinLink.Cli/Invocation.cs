using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json;
using SpinLink.IO;
using SpinLink.IO.Hdf5;
using SpinLink.IO.Plots;

namespace SpinLink.Cli;

/// <summary>One run of a command: its options, its scenario, and the way to the user.</summary>
internal sealed class Invocation(ParseResult parsed, Terminal terminal) : IDisposable
{
    private static readonly string[] PlotFormats = [".png", ".svg", ".pdf"];

    private readonly List<string> warnings = [];
    private ScenarioDocument? document;
    private ParseResult? replayed;
    private ProgressBar? progress;

    /// <summary>The scenario file with every <c>--set</c> applied.</summary>
    public ScenarioDocument Document => document ??= Override(ScenarioDocument.Load(Get(Command.File)!), Get(Command.Set) ?? []);

    /// <summary>The command that the result belongs to: this one, or the one that began a stored job.</summary>
    public Command Origin => (replayed ?? parsed).CommandResult.Command;

    /// <summary>The result files and plots to write if the command line names none.</summary>
    public IReadOnlyList<string> DefaultOutputs { get; set; } = [];

    /// <summary>Whether a result has been printed, and all its files written.</summary>
    public bool HasEmitted { get; private set; }

    /// <summary>Each <c>--out FILE</c>.</summary>
    public IReadOnlyList<string> OutFiles => NamesOutputs ? Get(Command.Out) ?? [] : [.. DefaultOutputs.Where(path => !IsPlot(path))];

    /// <summary>Each <c>--plot FILE</c>.</summary>
    public IReadOnlyList<string> PlotFiles => NamesOutputs ? Get(Command.Plot) ?? [] : [.. DefaultOutputs.Where(IsPlot)];

    /// <summary>Every warning so far, for the JSON.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    private bool NamesOutputs => Get(Command.Out) is [_, ..] || Get(Command.Plot) is [_, ..];

    private ToolCommand Command => (ToolCommand)parsed.CommandResult.Command;

    /// <summary>Applies assignments of the form KEY=VALUE.</summary>
    public static ScenarioDocument Override(ScenarioDocument document, IEnumerable<string> assignments)
    {
        foreach (string assignment in assignments)
        {
            try
            {
                document = assignment.Split('=', 2) is [var key, var value]
                    ? document.With(key, value)
                    : throw new InvalidScenarioException("", "give KEY=VALUE, such as dot1.nuclei=100");
            }
            catch (InvalidScenarioException error)
            {
                throw new InvalidScenarioException($"--set {TextFile.Quote(assignment)}", error.Problem);
            }
        }

        return document;
    }

    public static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    public T? Get<T>(Option<T> option) => LineOf(option).GetValue(option);

    /// <summary>How an option was given, or null.</summary>
    public OptionResult? Result(Option option) => LineOf(option).GetResult(option);

    /// <summary>Takes on the command line and scenario of a stored job, beside this run's own options.</summary>
    public void Replay(ParseResult stored, ScenarioDocument scenario)
    {
        replayed = stored.Errors is [] && stored.CommandResult.Command is ToolCommand
            ? stored
            : throw new InvalidScenarioException("job", "this version does not understand the job's command line");
        document = Override(scenario, Get(((ToolCommand)Origin).Set) ?? []);
    }

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    /// <summary>Resolves <see cref="Document"/>, and shows its warnings.</summary>
    public ResolvedScenario Resolve()
    {
        ResolvedScenario resolved = Document.Resolve();
        Warn(resolved.Warnings);
        return resolved;
    }

    /// <summary>The threads, Ctrl-C, and a progress bar with this label that appears if the work takes long.</summary>
    public RunControl Control(string label)
    {
        EndProgress();
        progress = terminal.ShowsProgress ? new(terminal.Error, label) : null;
        var control = new RunControl { Cancellation = terminal.Interrupt, Progress = progress };
        int? granted = int.TryParse(Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK"), out int cpus) && cpus > 0 ? cpus : null;
        return (Get(Command.Threads) ?? granted) is { } threads ? control with { Threads = threads } : control;
    }

    /// <summary>Shows each warning once, on standard error.</summary>
    public void Warn(params IEnumerable<string> messages)
    {
        foreach (string message in messages.Where(message => !warnings.Contains(message)))
        {
            warnings.Add(message);
            Note($"warning: {message}");
        }
    }

    /// <summary>Tells the user something that is no result.</summary>
    public void Note(string message)
    {
        progress?.Erase();
        terminal.Error.WriteLine(message);
    }

    /// <summary>Writes to standard output.</summary>
    public void Print(Action<TextWriter> write)
    {
        EndProgress();
        using var output = new StreamWriter(terminal.Output, AtomicFile.Utf8, leaveOpen: true);
        write(output);
    }

    /// <summary>Prints the result, and then writes every file that was asked for.</summary>
    public void Emit(Output output)
    {
        void WriteJson(Stream stream, Action<Utf8JsonWriter> content) => JsonWriting.WriteDocument(stream, json =>
        {
            json.WriteString("command", Origin.Name);
            content(json);
            if (document is not null)
            {
                ScenarioJson.WriteInput(json, document);
            }
        });

        byte[] Hdf5()
        {
            using var json = new MemoryStream();
            WriteJson(json, output.Hdf5Header ?? output.Json);
            return output.Hdf5?.Invoke(json.ToArray()) ?? Hdf5Result.Of(json.ToArray());
        }

        EndProgress();
        if (Get(Command.Json))
        {
            WriteJson(terminal.Output, output.Json);
        }
        else
        {
            Print(output.Text);
        }

        foreach (string path in OutFiles)
        {
            Action<string>? write = Extension(path) switch
            {
                ".json" => file => AtomicFile.Write(file, stream => WriteJson(stream, output.Json)),
                ".csv" when output.Table is { } table => file => AtomicFile.WriteText(file, table().WriteCsv),
                ".h5" or ".hdf5" => file => AtomicFile.Write(file, stream => stream.Write(Hdf5())),
                _ => null,
            };
            (write ?? throw new InvalidScenarioException("--out", $"this result has no {Extension(path)} form; use .json"))(path);
        }

        foreach (string path in PlotFiles)
        {
            if (output.Plot is { } draw)
            {
                draw(path);
                continue;
            }

            Figure figure = output.Figure?.Invoke() ?? throw new InvalidScenarioException("--plot", "this result has no plot");
            AtomicFile.Write(path, stream => stream.Write(figure.Render(Figure.FormatOf(path)!.Value)));
        }

        HasEmitted = true;
    }

    /// <summary>Refuses output files of an unknown format, or that cannot be written.</summary>
    public void CheckOutputs()
    {
        foreach (string path in OutFiles)
        {
            CheckOutput("--out", path, Command.Formats);
        }

        foreach (string path in PlotFiles)
        {
            CheckOutput("--plot", path, PlotFormats);
        }
    }

    /// <summary>Refuses a file that has none of these extensions, that cannot be written, or that is one of the inputs.</summary>
    public void CheckOutput(string option, string path, IReadOnlyList<string> formats)
    {
        InvalidScenarioException Refusal(string problem) => new($"{option} {path}", problem);
        if (!formats.Contains(Extension(path) == ".hdf5" ? ".h5" : Extension(path)))
        {
            throw Refusal($"the format is not known; end the name in {string.Join(", ", formats)}");
        }

        if (Directory.Exists(path))
        {
            throw Refusal("this is a folder; give a file");
        }

        if (Command.Arguments.Contains(Command.File) && System.IO.File.Exists(path) && Document.Settings
            .Select(setting => setting.Value).OfType<string>().Where(value => !value.Contains('\0'))
            .Select(value => Path.GetFullPath(value, Document.Source.Folder)).Append(Path.GetFullPath(Document.Name))
            .Contains(Path.GetFullPath(path)))
        {
            throw Refusal("the scenario reads this file; give another name");
        }

        try
        {
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
            System.IO.File.Create(Path.Combine(folder, $"{AtomicFile.TemporaryPrefix}{Guid.NewGuid():N}.tmp"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Refusal($"its folder cannot be written ({error.Message})");
        }
    }

    /// <summary>The message of an error, led by the file and line of its key.</summary>
    public string Explain(InvalidScenarioException error) => document?.Locate(error.Key) is { } place ? $"{place}: {error.Message}" : error.Message;

    /// <summary>Shows an error, and returns its exit code.</summary>
    public int Fail(int exitCode, string message)
    {
        EndProgress();
        Note($"error: {message}");
        return exitCode;
    }

    public void Dispose() => EndProgress();

    private static bool IsPlot(string path) => Figure.FormatOf(path) is not null;

    private ParseResult LineOf(Option option) => replayed is not null && Origin.Options.Contains(option) ? replayed : parsed;

    private void EndProgress()
    {
        progress?.Dispose();
        progress = null;
    }
}
