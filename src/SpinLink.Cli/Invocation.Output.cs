using System.Text.Json;
using SpinLink.IO;
using SpinLink.IO.Hdf5;
using SpinLink.IO.Plots;

namespace SpinLink.Cli;

// Where a result goes: standard output, --out and --plot.
internal sealed partial class Invocation
{
    private static readonly string[] PlotFormats = [".png", ".svg", ".pdf"];

    /// <summary>The result files and plots to write if the command line names none.</summary>
    public IReadOnlyList<string> DefaultOutputs { get; set; } = [];

    /// <summary>Whether a result has been printed, and all its files written.</summary>
    public bool HasEmitted { get; private set; }

    /// <summary>Each <c>--out FILE</c>.</summary>
    public IReadOnlyList<string> OutFiles =>
        NamesOutputs ? Get(Command.Out) ?? [] : [.. DefaultOutputs.Where(path => !IsPlot(path))];

    /// <summary>Each <c>--plot FILE</c>.</summary>
    public IReadOnlyList<string> PlotFiles => NamesOutputs ? Get(Command.Plot) ?? [] : [.. DefaultOutputs.Where(IsPlot)];

    private bool NamesOutputs => Get(Command.Out) is [_, ..] || Get(Command.Plot) is [_, ..];

    public static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    /// <summary>Prints the result, and then writes every file that was asked for.</summary>
    public void Emit(Output output)
    {
        try
        {
            if (Get(Command.Json))
            {
                PrintBytes(stream => WriteJson(stream, output.Json));
            }
            else
            {
                Print(output.Text);
            }
        }
        finally
        {
            // A full or closed standard output must not cost the files.
            WriteFiles(output);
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

        if (Command.Arguments.Contains(Command.File) && File.Exists(path) && Inputs().Contains(Path.GetFullPath(path)))
        {
            throw Refusal("the scenario reads this file; give another name");
        }

        try
        {
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
            string probe = Path.Combine(folder, $"{AtomicFile.TemporaryPrefix}{Guid.NewGuid():N}.tmp");
            File.Create(probe, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Refusal($"its folder cannot be written ({error.Message})");
        }
    }

    private static bool IsPlot(string path) => Figure.FormatOf(path) is not null;

    private void WriteJson(Stream stream, Action<Utf8JsonWriter> content) => JsonWriting.WriteDocument(stream, json =>
    {
        json.WriteString("command", Origin.Name);
        content(json);
        if (document is not null)
        {
            ScenarioJson.WriteInput(json, document);
        }
    });

    private void WriteFiles(Output output)
    {
        byte[] Hdf5()
        {
            using var json = new MemoryStream();
            WriteJson(json, output.Hdf5Header ?? output.Json);
            return output.Hdf5?.Invoke(json.ToArray()) ?? Hdf5Result.Of(json.ToArray());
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
            Figure figure = output.Figure?.Invoke() ?? throw new InvalidScenarioException("--plot", "this result has no plot");
            AtomicFile.Write(path, stream => stream.Write(figure.Render(Figure.FormatOf(path)!.Value)));
        }
    }

    // Any text in the scenario may name a file.
    private IEnumerable<string> Inputs() => Document.Settings
        .Select(setting => setting.Value).OfType<string>().Where(text => !text.Contains('\0'))
        .Select(text => Path.GetFullPath(text, Document.Source.Folder))
        .Append(Path.GetFullPath(Document.Name));
}
