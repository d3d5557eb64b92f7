using System.Text;
using System.Text.Json;

namespace SpinLink.IO.Jobs;

/// <summary>All that is needed to plan a job's tasks again in another process, and to tell it from any other job.</summary>
/// <param name="Arguments">The command, and the options that shape its tasks.</param>
/// <param name="ScenarioName">The scenario file's name, for messages.</param>
/// <param name="ScenarioText">A copy of the scenario, so that editing the file does not disturb a queued job.</param>
/// <param name="ScenarioFolder">Where its data files are.</param>
/// <param name="Identity">Everything that the results depend on, by name; long values and files as checksums.</param>
internal sealed record JobDefinition(
    IReadOnlyList<string> Arguments,
    string ScenarioName,
    string ScenarioText,
    string ScenarioFolder,
    IReadOnlyDictionary<string, string> Identity)
{
    /// <summary>
    /// The files that were asked for with the job, as full paths; collecting writes them unless it is given others.
    /// </summary>
    public IReadOnlyList<string> Outputs { get; init; } = [];

    /// <summary>The version of SpinLink that began the job.</summary>
    public string Version { get; init; } = JsonWriting.Version;

    /// <summary>
    /// A document's keys, and the content of the data files that it has read. Comments and layout do not count.
    /// </summary>
    public static Dictionary<string, string> IdentityOf(ScenarioDocument document)
    {
        const int Longest = 60;
        Dictionary<string, string> identity = document.Settings.ToDictionary(
            setting => setting.Key,
            setting => Canonical(setting.Value) is var text && text.Length <= Longest ? text : Checksum(text));
        foreach (string file in document.Source.DataFiles.Where(File.Exists))
        {
            using FileStream content = new(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            identity[$"the file {Path.GetRelativePath(document.Source.Folder, file).Replace('\\', '/')}"] = Checksum(content);
        }

        return identity;
    }

    /// <inheritdoc cref="Checksum(Stream)"/>
    public static string Checksum(string text) => Checksum(new MemoryStream(Encoding.UTF8.GetBytes(text)));

    public static JobDefinition Read(JsonElement json)
    {
        JsonElement scenario = json.GetProperty("scenario");
        return new(
            json.GetProperty("arguments").Strings(),
            scenario.GetProperty("name").Text(),
            scenario.GetProperty("text").Text(),
            scenario.GetProperty("folder").Text(),
            json.GetProperty("identity").EnumerateObject().ToDictionary(item => item.Name, item => item.Value.Text()))
        {
            Outputs = json.GetProperty("outputs").Strings(),
            Version = json.GetProperty("version").Text(),
        };
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStrings("arguments", Arguments);
        json.WriteStrings("outputs", Outputs);
        json.WriteObject("scenario", () =>
        {
            json.WriteString("name", ScenarioName);
            json.WriteString("folder", ScenarioFolder);
            json.WriteString("text", ScenarioText);
        });
        json.WriteObject("identity", () =>
        {
            foreach ((string name, string value) in Identity)
            {
                json.WriteString(name, value);
            }
        });
    }

    /// <summary>The first thing in which another job differs from this stored one, or null.</summary>
    public string? Difference(JobDefinition other) => Identity.Keys.Union(other.Identity.Keys)
        .Where(name => Shown(name) != other.Shown(name))
        .Select(name => $"{name} was {Shown(name)} and is now {other.Shown(name)}")
        .FirstOrDefault();

    /// <summary>FNV-1a. It guards against slips, not forgery, and unlike SHA-256 needs no OpenSSL on a compute node.</summary>
    private static string Checksum(Stream content)
    {
        ulong hash = 0xCBF29CE484222325;
        byte[] buffer = new byte[1 << 14];
        for (int count; (count = content.Read(buffer)) > 0;)
        {
            foreach (byte value in buffer.AsSpan(0, count))
            {
                hash = (hash ^ value) * 0x100000001B3;
            }
        }

        return Invariant($"#{hash:x16}");
    }

    private static string Canonical(object value) => value switch
    {
        object[] list => $"[{string.Join(", ", list.Select(Canonical))}]",
        Dictionary<string, object> table => $"{{{string.Join(", ", table.Select(Field).Order(StringComparer.Ordinal))}}}",

        // Stored jobs hold this text, so it must not follow the style of messages.
        _ => FormattableString.Invariant($"{value}"),
    };

    private static string Field(KeyValuePair<string, object> field) => $"{field.Key} = {Canonical(field.Value)}";

    private string Shown(string name) => Identity.GetValueOrDefault(name, "not given");
}
