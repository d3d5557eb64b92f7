using System.Text.Json;

namespace SpinLink.IO.Jobs;

/// <summary>Writes and reads the small JSON files of a job folder.</summary>
internal static class StoredJson
{
    private const int MaxBytes = 64 << 20;

    public static void Save(string path, Action<Utf8JsonWriter> properties) =>
        AtomicFile.Write(path, stream => JsonWriting.WriteDocument(stream, properties));

    /// <summary>Reads a file, and turns any damage into a message.</summary>
    public static T Load<T>(string path, Func<JsonElement, T> read)
    {
        string text = TextFile.Read(path, MaxBytes);
        try
        {
            using var json = JsonDocument.Parse(text);
            int format = json.RootElement.GetProperty("format").GetInt32();
            return format == JsonWriting.Format
                ? read(json.RootElement)
                : throw TextFile.Error(path, 0, Invariant($"this version cannot read format {format}; update SpinLink"));
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException
            or FormatException or (ArgumentException and not InvalidScenarioException))
        {
            throw TextFile.Error(path, 0, $"the file is damaged ({error.Message})");
        }
    }

    public static string Text(this JsonElement value) => value.GetString() ?? throw new JsonException("A text is null.");

    public static string[] Strings(this JsonElement list) => [.. list.EnumerateArray().Select(Text)];
}
