using System.Text;
using System.Text.Json;
using SpinLink.Cli;

namespace SpinLink.Tool.Tests;

/// <summary>A scratch folder, and the tool run inside the test process.</summary>
internal sealed class Sandbox : IDisposable
{
    /// <summary>A scenario that the gaussian model solves at once, with delta = 0.25.</summary>
    public const string Basic =
        "[protocol]\nstrength = 0.5\nratio = 0.8\n\n[dot1]\nnuclei = 10000\n\n[solver]\nmodel = \"gaussian\"\n";

    // An empty configuration keeps scontrol, which a dry run asks for the array limit, away from a developer's real cluster.
    static Sandbox() => Environment.SetEnvironmentVariable("SLURM_CONF", "/dev/null");

    public static string Repository { get; } = FindRepository();

    public string Folder { get; } = Directory.CreateTempSubdirectory("spinlink test ").FullName;

    public static Outcome Run(params string[] arguments) => Run(CancellationToken.None, arguments);

    public static Outcome Run(CancellationToken interrupt, params string[] arguments)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        int exitCode = Cli.Tool.Run(
            arguments, new Terminal(output, TextWriter.Synchronized(error), ShowsProgress: false, interrupt));
        return new(exitCode, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "SpinLink.slnx")))
        {
            folder = folder.Parent!;
        }

        return folder.FullName;
    }
}

internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;

    /// <summary>Asserts exit code 0, and shows the tool's message otherwise.</summary>
    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"exit {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts an exit code, and that the message has every one of the phrases.</summary>
    public void Failed(int exitCode, params string[] phrases)
    {
        Assert.True(ExitCode == exitCode, $"exit {ExitCode}: {Error}");
        Assert.All(
            phrases, phrase => Assert.True(Error.Contains(phrase, StringComparison.Ordinal), $"no \"{phrase}\" in: {Error}"));
    }
}
