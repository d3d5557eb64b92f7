using System.Text.Json;
using SpinLink.IO;

namespace SpinLink.Cli;

/// <summary>The forms of a command's result. Only those that the user asks for are made.</summary>
/// <param name="Text">Writes it for people.</param>
/// <param name="Json">Writes its properties; the format, version and input are added.</param>
internal sealed record Output(Action<TextWriter> Text, Action<Utf8JsonWriter> Json)
{
    /// <summary>Makes the table for <c>--out FILE.csv</c>.</summary>
    public Func<ResultTable>? Table { get; init; }

    /// <summary>Writes <c>--out FILE.h5</c>.</summary>
    public Action<string>? Hdf5 { get; init; }

    /// <summary>Draws <c>--plot FILE</c>.</summary>
    public Action<string>? Plot { get; init; }
}
