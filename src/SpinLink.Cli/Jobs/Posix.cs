using System.ComponentModel;
using System.Diagnostics;

namespace SpinLink.Cli;

/// <summary>Starts other programs, and quotes words for a shell.</summary>
internal static class Posix
{
    /// <summary>The words that start this tool again.</summary>
    public static string[] Self => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Path.Combine(AppContext.BaseDirectory, typeof(Posix).Assembly.GetName().Name + ".dll")]
        : [Environment.ProcessPath!];

    /// <summary>One word for a POSIX shell, whatever it holds.</summary>
    public static string Quote(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "/._-".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";

    /// <summary>Runs a program, with no shell between, and returns what it prints.</summary>
    /// <exception cref="IOException">It is missing or fails.</exception>
    public static string Run(string program, string[] arguments, string folder = "")
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };

        // A user's own defaults for squeue could hide a job, and so have it submitted twice.
        string[] names = [.. start.Environment.Keys];
        foreach (string name in names.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal)))
        {
            start.Environment.Remove(name);
        }

        try
        {
            using Process process = Process.Start(start)!;
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : throw new IOException($"{program} failed: {errors.Result.Trim()}");
        }
        catch (Win32Exception error)
        {
            throw new IOException(
                $"{program} cannot be started; run this on a cluster's login node, or use --slice with another scheduler.",
                error);
        }
    }
}
