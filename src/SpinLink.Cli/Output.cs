using System.Text.Json;
using SpinLink.IO;
using SpinLink.IO.Plots;

namespace SpinLink.Cli;

/// <summary>The forms of a command's result. Only those that the user asks for are made.</summary>
/// <param name="Text">Writes it for people.</param>
/// <param name="Json">Writes its properties; the format, version and input are added.</param>
internal sealed record Output(Action<TextWriter> Text, Action<Utf8JsonWriter> Json)
{
    /// <summary>Makes the table for <c>--out FILE.csv</c>.</summary>
    public Func<ResultTable>? Table { get; init; }

    /// <summary>Makes <c>--out FILE.h5</c> from the JSON in UTF-8. By default the file just mirrors the JSON.</summary>
    public Func<byte[], byte[]>? Hdf5 { get; init; }

    /// <summary>Writes the JSON for <see cref="Hdf5"/>, if that adds the bulk of the result by itself.</summary>
    public Action<Utf8JsonWriter>? Hdf5Header { get; init; }

    /// <summary>Makes the figure for <c>--plot FILE</c>.</summary>
    public Func<Figure>? Figure { get; init; }
}
