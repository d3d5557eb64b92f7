using System.CommandLine;
using SpinLink.Devices;
using SpinLink.IO;

namespace SpinLink.Cli;

/// <summary>
/// A number of cycles, given as such or as a real time. The cycles in a time differ from point to point of a study.
/// </summary>
internal sealed record CycleCount(string Option, double? Cycles, Duration Time)
{
    public static Option<string> NewOption(string name, string description) =>
        new(name) { HelpName = "CYCLES", Description = $"{description} With a [device], a time such as \"1 ms\" works too." };

    /// <summary>The value of an option, or null if it is not given.</summary>
    public static CycleCount? Read(Invocation run, Option<string> option)
    {
        if (run.Get(option) is not { } text)
        {
            return null;
        }

        bool isNumber = NumberText.TryParse(text, out double cycles);
        if (!isNumber && Quantity.TrySplit(text, out _, out _))
        {
            return new(option.Name, null, Duration.Parse(text, option.Name));
        }

        return isNumber && double.IsInteger(cycles) && cycles is >= 1 and <= TimeGrid.MaxCycle
            ? new(option.Name, cycles, default)
            : throw new InvalidScenarioException(
                option.Name,
                $"{TextFile.Quote(text)} is not allowed; give a whole number of cycles from 1 to 1e15, or a time with its unit");
    }

    /// <summary>The whole cycles that fit.</summary>
    public double For(ResolvedScenario resolved)
    {
        // The factor keeps rounding from costing a cycle when the time is a whole number of them.
        double cycles = Cycles ?? Math.Floor((1 + 1e-12) * Time / (resolved.Device?.Schedule(resolved.Scenario).CycleTime
            ?? throw new InvalidScenarioException(Option, "a real time needs a [device] table; give a number of cycles")));
        return cycles >= 1 ? cycles : throw new InvalidScenarioException(Option, $"{Time} is shorter than one cycle");
    }
}
