using System.CommandLine;
using System.Text.RegularExpressions;
using SpinLink.IO;
using SpinLink.IO.Jobs;

namespace SpinLink.Cli;

/// <summary>The options that shape a Slurm array.</summary>
internal sealed partial class SlurmOptions
{
    private readonly Option<int?> slices = new("--slices")
    {
        HelpName = "N",
        Description = "Slurm: the size of the array; up to 100 by default, and never above the cluster's limit.",
    };

    private readonly Option<string[]> others = new("--sbatch")
    {
        HelpName = "NAME=VALUE",
        Description = "Slurm: any other option of sbatch, such as qos=long. Repeatable.",
    };

    private readonly (Option<string> Option, string Directive, string Pattern, string Allowed)[] named =
    [
        (Text("--partition", "NAME", "the partition."), "--partition", @"[\w.,+-]+", "a partition's name"),
        (Text("--account", "NAME", "the account to charge."), "--account", @"[\w.@+-]+", "an account's name"),
        (Text("--time", "TIME", "the time limit of each slice, such as 2:00:00."), "--time", @"(\d+-)?\d+(:\d+){0,2}",
            "minutes, or [days-]hours:minutes:seconds"),
        (Text("--memory", "SIZE", "the memory of each slice, such as 4G."), "--mem", @"\d+([KMGTkmgt]B?)?",
            "a whole number with K, M, G or T, such as 4G"),
        (Text("--cpus", "N", "the CPUs of each slice; 1 by default."), "--cpus-per-task", @"[1-9]\d{0,3}",
            "a whole number from 1"),
    ];

    public Option<bool> DryRun { get; } = new("--dry-run") { Description = "Slurm: print the script; submit and write nothing." };

    public IEnumerable<Option> All => [.. named.Select(item => item.Option), slices, others, DryRun];

    /// <summary>An earlier request, changed by the options that are given now.</summary>
    public SlurmRequest Read(Invocation run, SlurmRequest earlier)
    {
        Dictionary<string, string> directives = new(earlier.Directives);
        foreach ((Option<string> option, string directive, string pattern, string allowed) in named)
        {
            if (run.Get(option) is { } value)
            {
                directives[directive] = Regex.IsMatch(value, $@"\A(?:{pattern})\z")
                    ? value
                    : throw Refusal(option, value, allowed);
            }
        }

        foreach (string other in run.Get(others) ?? [])
        {
            Match match = Directive().Match(other);
            directives["--" + match.Groups["name"].Value] = match.Success
                ? match.Groups["value"].Value
                : throw Refusal(
                    others, other, "NAME or NAME=VALUE with no spaces or quotes; SpinLink sets array and job-name itself");
        }

        return run.Get(slices) is < 1
            ? throw Refusal(slices, Invariant($"{run.Get(slices)}"), "a whole number from 1")
            : new() { Slices = run.Get(slices) ?? earlier.Slices, Directives = directives };
    }

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = $"Slurm: {description}" };

    private static InvalidScenarioException Refusal(Option option, string value, string allowed) =>
        new(option.Name, $"{TextFile.Quote(value)} is not allowed; give {allowed}");

    [GeneratedRegex(@"\A(--)?(?!array|job-name)(?<name>[a-z][a-z-]*)(=(?<value>[^\s""'\\#]+))?\z")]
    private static partial Regex Directive();
}
