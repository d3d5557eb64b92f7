using System.Globalization;
using SpinLink.IO;

namespace SpinLink.Cli;

/// <summary>
/// One of several shares of a job's tasks. Tasks are dealt out in turn, so that each share gets cheap and costly ones.
/// </summary>
/// <param name="Number">Which share, counted from 1.</param>
/// <param name="Count">How many there are.</param>
internal readonly record struct Slice(int Number, int Count)
{
    public static Slice Whole => new(1, 1);

    public static Slice Parse(string text) =>
        text.Split('/') is [var top, var bottom]
        && int.TryParse(top, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(bottom, CultureInfo.InvariantCulture, out int count)
        && number >= 1 && number <= count
            ? new(number, count)
            : throw new InvalidScenarioException(
                "--slice", $"{TextFile.Quote(text)} is not allowed; give I/N with I from 1 to N, such as 3/10");

    /// <summary>The share that holds a task.</summary>
    public static Slice Of(int task, int count) => new((task % count) + 1, count);

    public bool Holds(int task) => Of(task, Count) == this;
}
